# SPDX-License-Identifier: GPL-2.0-only
"""The manual's links, and all that the drivers can say."""

import re
from urllib.parse import unquote

import pytest

from scripts.datasheets import DATASHEETS
from tests.cache import TOP, run
from tests.emulator import kernels, plain

PAGES = [*sorted(TOP.glob("*.md")), *sorted(TOP.glob("Documentation/*.md"))]
TROUBLESHOOTING = (TOP / "Documentation/troubleshooting.md").read_text()
CODE_BLOCK = re.compile(r"^ *```.*?^ *```$", re.S | re.M)
CONVERSION = re.compile(r"%[-\d.*]*(?:l*[duxX]|s|p[eE]|pOFP?|%)")
# Strings with a space that are neither a message nor a state.
NOT_MESSAGES = re.compile("|".join([
    # The names of the status file's lines, and its layout.
    r"\w+: {2,}.*", r" +- not seen",
    # Names that a message takes as an argument: a panel, a rule, a timing's value, a signal.
    *(re.escape(sheet.name) for sheet in DATASHEETS.values()), r"\w+-o\w+ to \w+-o\w+",
    r"[hv]total .*", "the larger total", "the frame rate", r"switch \w+ (on|off)", ", inverted",
    "devicetree's panel"]))


def anchors(page):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", CODE_BLOCK.sub("", page.read_text()), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_relative_link_resolves(page):
    broken = []
    for link in re.findall(r"\]\((?!\w+:)(.*?)\)", CODE_BLOCK.sub("", page.read_text())):
        path, _, anchor = unquote(link).partition("#")
        target = page.parent / path if path else page
        if not target.exists() or anchor and anchor not in anchors(target):
            broken.append(link)
    assert broken == []


@pytest.fixture(scope="module")
def phrases(tmp_path_factory):
    """Each line with a space in the strings that the compiler has put into the drivers.

    The build for 6.1 has what compat/ says on older kernels.
    """
    new, old = kernels.kernel("6.12"), kernels.kernel("6.1")
    strings = tmp_path_factory.mktemp("strings") / "strings"
    found = set()
    for module in (*kernels.our_modules(new, board=False), *kernels.our_modules(old, board=False),
                   plain.module(new)):
        run(f"{new.triplet}-objcopy", "-O", "binary", "-j", ".rodata.str1.*", module, strings)
        found.update(re.findall(r"[^\0\n]+\n?", strings.read_text()))
    return {phrase for phrase in found
            if " " in phrase and re.search("[a-z]{3}", CONVERSION.sub("", phrase))}


def pattern(phrase):
    """What printf() can make of it. An item of a list loses its space and semicolon."""
    phrase = phrase.strip().removesuffix(";")
    fillers = [{"%": "%", "d": r"\d+", "u": r"\d+"}.get(conversion[-1], ".+")
               for conversion in CONVERSION.findall(phrase)]
    return "".join(re.escape(text) + filler
                   for text, filler in zip(CONVERSION.split(phrase), [*fillers, ";?"]))


def is_example_of(example, phrase):
    """An example may end in "…" after a clause, if that leaves three of the phrase's words."""
    if not example.endswith(" …"):
        return bool(re.fullmatch(pattern(phrase), example))
    heads = (phrase[:mark.end()] for mark in re.finditer("[;,:]", phrase))
    return any(re.fullmatch(pattern(head), example.removesuffix(" …").removesuffix(";"))
               for head in heads if len(re.findall(r"\w+", CONVERSION.sub("", head))) >= 3)


def test_troubleshooting_has_every_state_and_message(phrases):
    examples = [*re.findall("`(.*?)`", CODE_BLOCK.sub("", TROUBLESHOOTING)),
                *"\n".join(CODE_BLOCK.findall(TROUBLESHOOTING)).splitlines()]
    messages = [example for example in examples if ": " in example]

    def is_there(phrase):
        """A phrase that does not end its line may be a part of a message."""
        return (any(is_example_of(example, phrase) for example in examples)
                or not phrase.endswith("\n") and any(phrase in message for message in messages))

    assert {"dark, fbdev is blanked", "cannot get %s\n",
            "prepare_prev_first: ignored, it needs Linux 6.3\n"} <= phrases
    assert sorted(phrase for phrase in phrases
                  if not NOT_MESSAGES.fullmatch(phrase.rstrip("\n")) and not is_there(phrase)) == []


def test_troubleshooting_has_no_state_or_message_that_is_gone(phrases):
    tables = re.findall(r"^\| (?:state|message) \|.*\n((?:\|.*\n)+)", TROUBLESHOOTING, re.M)
    examples = [example for row in "".join(tables).splitlines()
                for example in re.findall("`(.*?)`", row.split("|")[1]) if " " in example]
    for block in CODE_BLOCK.findall(TROUBLESHOOTING.partition("\n## Messages\n")[2]):
        examples += block.splitlines()[1:-1]
    # These two say nothing but their argument, so they would match any text.
    reasons = {line.replace(": %s\n", f": {reason}") for reason in phrases
               for line in ("pwms: %s\n", "%s-gpios: %s\n")}
    known = phrases - {"pwms: %s\n", "%s-gpios: %s\n"} | {
        reason for reason in reasons if re.search("GPIO|PWM", reason) and reason.count("%") < 2}
    assert len(examples) > 80
    assert [example for example in examples
            if not any(is_example_of(example, phrase) for phrase in known)] == []
