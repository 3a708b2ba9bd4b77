# SPDX-License-Identifier: GPL-2.0-only
"""The rounds after the first: REROLL, and the manual's commands for b4.

No mail leaves the machine: b4's mail server is a script that appends to a file.
"""

import mailbox
import os
import re
import shutil
from email import message_from_bytes, policy
from email.message import EmailMessage

import pytest

from scripts.patches.driver import BINDING, PLAIN_BINDING
from tests.cache import DRIVER, TOP, run
from tests.upstream.series import EMAIL, NAME, copy_from_newest, small_tree, write

REVIEWER = "Test reviewer <reviewer@example.invalid>"


def read_mails(paths):
    return [message_from_bytes(path.read_bytes(), policy=policy.default) for path in sorted(paths)]


@pytest.mark.parametrize("name, version", [("driver", 1), ("generic", 3)])
def test_reroll(tmp_path, name, version):
    paths = write(tmp_path, f"SERIES={name}", f"REROLL={version}",
                  tree=small_tree(tmp_path / "tree"))
    prefix = "PATCH v3" if version == 3 else "PATCH"
    for index, mail in enumerate(read_mails(paths)):
        assert mail["Subject"].startswith(f"[{prefix} {index}/{len(paths) - 1}] ")
    place = "\n\nChanges in v3:\n*** SUBMITTER: list what has changed since v2,"
    assert (place in paths[0].read_text()) == (version == 3)


@pytest.fixture
def shell(tmp_path):
    """Runs commands in a home of its own, with this checkout and a small kernel tree."""
    shutil.copytree(TOP, tmp_path / "panel-notebook", ignore=shutil.ignore_patterns(".git", "out"))
    copy_from_newest(small_tree(tmp_path / "linux"), [".gitignore", ".gitattributes", "Kconfig"])
    (tmp_path / ".gitconfig").write_text(
        f"[user]\nname = {NAME}\nemail = {EMAIL}\n[sequence]\neditor = true\n"
        f"[sendemail]\nsmtpServer = {tmp_path}/sendmail\n")
    (tmp_path / "sendmail").write_text("#!/bin/sh\ncat >>~/sent\n")
    (tmp_path / "sendmail").chmod(0o755)
    environment = {"HOME": str(tmp_path), "PATH": os.environ["PATH"], "LANG": "C.UTF-8",
                   "EDITOR": f"sh {tmp_path}/editor"}

    def commands(text):
        return run("bash", "-eo", "pipefail", "-c",
                   f'b4() {{ command b4 --offline-mode "$@"; }}\n{text}',
                   cwd=tmp_path / "panel-notebook", env=environment, input="")

    commands("cd ~/linux; git init -b base; git add -f .; git commit -m base")
    return commands


def save_thread(path, mails, reviewed):
    reply = EmailMessage()
    for name, value in {"From": REVIEWER, "Subject": f"Re: {reviewed['Subject']}",
                        "Date": reviewed["Date"], "Message-ID": "<reply@example.invalid>",
                        "In-Reply-To": reviewed["Message-ID"]}.items():
        reply[name] = value
    reply.set_content(f"Reviewed-by: {REVIEWER}\n")
    thread = mailbox.mbox(path)
    for mail in *mails, reply:
        thread.add(mail.as_bytes(policy=mail.policy.clone(max_line_length=998)))
    thread.close()


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new, 1))


def test_the_manuals_next_rounds(shell, tmp_path):
    page = (TOP / "Documentation/upstream.md").read_text().split("\n## The next rounds\n")[1]
    reroll, branch, trailers, fold, copy_back = re.findall(r"```sh\n(.*?)```", page, re.S)
    send, revision = re.findall(r"`(b4 [^`]+)`", page)

    shell("make patches KERNEL_TREE=~/linux OUT=~/series SIGNOFF=1")
    [letter] = read_mails(tmp_path.glob("series/0000-*"))
    text = letter.get_content().split(f"\n{NAME} (")[0]
    (tmp_path / "cover").write_text(f"{letter['Subject'].split('] ', 1)[1]}\n\n{text}")
    (tmp_path / "editor").write_text('cp ~/cover "$1"')
    shell(branch)
    first = read_mails(tmp_path.glob("preview/*"))
    assert [mail["Subject"] for mail in first] == [
        mail["Subject"] for mail in read_mails(tmp_path.glob("series/*"))]
    assert "dri-devel@lists.freedesktop.org" in f"{first[0]['To']} {first[0]['Cc']}"
    assert "Why not panel-simple" in first[0].get_content()

    assert "v2" in shell(f"cd ~/linux; {revision}; b4 prep --show-revision 2>&1").splitlines()
    shell(f"cd ~/linux; b4 prep --force-revision 1; echo | {send}")
    assert (tmp_path / "sent").read_text().count("Subject: [PATCH ") == len(first)

    save_thread(tmp_path / "thread.mbox", first, reviewed=first[1])
    shell(trailers)
    # After a real send, b4 refuses the next version until its placeholders are replaced.
    (tmp_path / "editor").write_text('sed -i "s/EDITME:.*/Added a comment./" "$1"')
    edit(tmp_path / "linux" / DRIVER / "notebook_drv.c", "\n#include", "\n/* Edited. */\n#include")
    shell(fold)
    second = read_mails(tmp_path.glob("preview-v2/*"))
    assert [mail["Subject"] for mail in second] == [
        mail["Subject"].replace("PATCH", "PATCH v2") for mail in first]
    bodies = [mail.get_content() for mail in second]
    assert "Changes in v2:\n- Added a comment." in bodies[0]
    assert [REVIEWER in body for body in bodies] == [False, True, False, False]
    assert ["+/* Edited. */" in body for body in bodies] == [False, False, True, False]

    edit(tmp_path / "linux" / BINDING, "title: ", "title: Edited ")
    shell("cd ~/linux; git commit -am binding")
    shell(copy_back)
    assert run("diff", "-r", "--exclude=full", "--exclude=*.o", "--exclude=.*.cmd",
               tmp_path / "linux" / DRIVER, tmp_path / "panel-notebook" / DRIVER) == ""
    assert "title: Edited " in (
        tmp_path / "panel-notebook" / PLAIN_BINDING.relative_to(TOP)).read_text()

    shell("git -C ~/linux checkout base")
    shell(reroll)
    letter, binding, driver, _ = read_mails(tmp_path.glob("series-v2/v2-*"))
    assert letter["Subject"] == second[0]["Subject"] and "Changes in v2:" in letter.get_content()
    assert "+title: Edited " in binding.get_content() and "+/* Edited. */" in driver.get_content()
