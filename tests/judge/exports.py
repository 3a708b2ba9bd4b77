# SPDX-License-Identifier: GPL-2.0-only
"""Writes two channels as each instrument lays out its CSV. No instrument wrote these."""

from typing import Callable, Union

import numpy as np

from tests.judge.scope import Floats, rows

# A file, or a folder's files by their names.
Saved = Union[str, dict[str, str]]


def rigol(s: Floats, a: Floats, b: Floats) -> Saved:
    return (f"X,CH1,CH2,Start,Increment,\nSequence,Volt,Volt,{s[0]:e},{s[1] - s[0]:e}\n"
            + rows("%d,%.2e,%.2e,\n", np.arange(len(s), dtype=np.float64), a, b))


def rigol_reversed(s: Floats, a: Floats, b: Floats) -> Saved:
    """As a spreadsheet may leave it."""
    return (f",Increment,Start,CH2,CH1,X\n,{s[1] - s[0]:e},{s[0]:e},Volt,Volt,Sequence\n"
            + rows(",,,%.2e,%.2e,%d\n", b, a, np.arange(len(s), dtype=np.float64)))


def rigol_without_times(s: Floats, a: Floats, b: Floats) -> Saved:
    return f"CH1V,CH2V,t0 ={s[0]:e}, tInc = {s[1] - s[0]:e},\n" + rows("%e,%e,,\n", a, b)


def rigol_in_pairs(s: Floats, a: Floats, b: Floats) -> Saved:
    return ("X(CH1),CH1,X(CH2),CH2,\nSecond,Volt,Second,Volt,\n"
            + rows("%e,%.2e,%e,%.2e,\n", s, a, s, b))


def rigol_with_units_in_names(s: Floats, a: Floats, b: Floats) -> Saved:
    return "X,CH 1 (V),CH 2 (V)\n" + rows("%.8f,%.2f,%.2f\n", s, a, b)


def quoted_settings(s: Floats, a: Floats, b: Floats) -> Saved:
    return (f'"Number of Data points = ",{len(s)}\n"Time Base = ",0.005\n"Trigger Source = ","CH 1"'
            '\n"Channel Data","CH 1","CH 2"\n"Volts/Div = ",1.0,1.0\n"Coupling = ","DC","DC"\n'
            '"Offset = ",0,0\n"Time (s)","Voltage (V)","Voltage (V)"\n'
            + rows("%e,%.2e,%.2e\n", s, a, b))


def rohde_schwarz(s: Floats, a: Floats, b: Floats) -> Saved:
    return rows("%.8g;%.8g;%.8g\n", s, a, b)


def rohde_schwarz_with_spaces(s: Floats, a: Floats, b: Floats) -> Saved:
    return str(rohde_schwarz(s, a, b)).replace(";", " ")


def siglent(s: Floats, a: Floats, b: Floats) -> Saved:
    return (f"Record Length,Analog:{len(s)}\nSample Interval,CH1:{s[1] - s[0]:e} CH2:"
            f"{s[1] - s[0]:e}\nVertical Units,CH1:V CH2:V\nVertical Scale,CH1:1.00 CH2:1.00\n"
            "Horizontal Units,us\nHorizontal Scale,0.005\nModel Number,SDS1202X-E\n"
            "Serial Number,0\nSource,CH1,CH2\nSecond,Volt,Volt\n"
            + rows("%.11f,%.5f,%.5f\n", s, a, b))


def siglent_without_names(s: Floats, a: Floats, b: Floats) -> Saved:
    return {f"SDS0000{n}.csv": f"Record Length,Analog:{len(s)}\nSample Rate,"
            f"{1 / (s[1] - s[0]):.1f}\nVertical Scale,CH{n}: 1.00\nHorizontal Scale, 0.005\n"
            "Second,Volt\n" + rows("%.11f,%.5f\n", s, volts) for n, volts in ((1, a), (2, b))}


def siglent_by_channel(s: Floats, a: Floats, b: Floats) -> Saved:
    return {f"C{n}.csv": f"Record Length,Analog:{len(s)}\nVertical Units,V,\nHorizontal Units,s\n"
            f"Model,SDS824X HD\nSource,C{n}\nSecond,Value\n" + rows("%E,%E\n", s, volts)
            for n, volts in ((1, a), (2, b))}


def siglent_beside(s: Floats, a: Floats, b: Floats) -> Saved:
    return (f"Record Length,{len(s)},,Source,CH1,CH2\nSample Interval,CH1:{s[1] - s[0]:e},,Second,"
            "Volt,Volt\nVertical Unit,CH1:V" + rows(",,,%.11f,%.5f,%.5f\n", s, a, b)[1:])


def tektronix(s: Floats, a: Floats, b: Floats) -> Saved:
    return ("Model,MDO3014\nFirmware Version,1.20\n\nWaveform Type,ANALOG,\nHorizontal Units,s,s\n"
            f"Sample Interval,{s[1] - s[0]:g},{s[1] - s[0]:g}\nRecord Length,{len(s)},{len(s)}\n"
            "Probe Attenuation,1,2\nVertical Units,V,V\n,,\nLabel,VDD,video\nTIME,CH1,CH2\n"
            + rows("%.5e,%g,%g\n", s, a, b))


def tektronix_in_blocks(s: Floats, a: Floats, b: Floats) -> Saved:
    return ("Model,MSO54\nChannel,CH1,,Channel,CH2\nHorizontal Units,s,,Horizontal Units,s\n"
            "Vertical Units,V,,Vertical Units,V\n,\nTIME,CH1,,TIME,CH2\n"
            + rows("%.8e,%.8e,,%.8e,%.8e\n", s, a, s, b))


def beside(s: Floats, volts: Floats, name: str) -> list[str]:
    settings = [f"Record Length,{len(s):e}", f"Sample Interval,{s[1] - s[0]:e}",
                "Trigger Point,1.25e+03", ",", ",", ",", f"Source,{name}", "Vertical Units,V",
                "Vertical Scale,1.0", "Horizontal Units,s", "Pt Fmt,Y", "Probe Atten,10"]
    settings += [","] * (len(s) - len(settings))
    return [f"{setting},,{time:17.12f},{value:10.5f},"
            for setting, time, value in zip(settings, s, volts)]


def tektronix_beside(s: Floats, a: Floats, b: Floats) -> Saved:
    return "".join(f"{left}{right}\n"
                   for left, right in zip(beside(s, a, "CH1"), beside(s, b, "CH2")))


def tektronix_by_channel(s: Floats, a: Floats, b: Floats) -> Saved:
    return {f"F0000{name}.CSV": "\r\n".join([*beside(s, volts, name), ""])
            for name, volts in (("CH1", a), ("CH2", b))} | {"F0000TEK.SET": "settings"}


def hantek(s: Floats, a: Floats, b: Floats) -> Saved:
    """The settings' units are not those of the rows."""
    return {f"WaveData{n}.csv": "#timebase=80000000000(ps),#voltbase=1000000(uV)\r\n\r\n"
            + rows("%.5E,%.3f\r\n", s - s[0], volts * 1000) for n, volts in ((1, a), (2, b))}


def owon(s: Floats, a: Floats, b: Floats) -> Saved:
    return {f"WAVE{n}.CSV": f"Channel\t\t\t  :,CH{n}\nPeriod \t\t\t  :,T=667.4us\nVoltage per ADC "
            f"value:,20.00mV\nTime interval\t\t  :,{(s[1] - s[0]) * 1e6:.2f}uS\n\n"
            f"index,CH{n}_Voltage(mV)\n"
            + rows("%d,%.2f\n", np.arange(len(s), dtype=np.float64), volts * 1000)
            for n, volts in ((1, a), (2, b))}


def infiniium(s: Floats, a: Floats, b: Floats) -> Saved:
    return (f"XInc:,{s[1] - s[0]:e}\nXOrg:,{s[0]:e}\nXUnits:,Second\nCH1 (V),CH2 (V)\n"
            + rows("%e,%e\n", a, b))


def keysight(s: Floats, a: Floats, b: Floats) -> Saved:
    return (f"x-axis,1,2\nsecond,Volt,Volt\n{2 * s[0] - s[1]:+.6E},,\n"
            + rows("%+.6E,%+.6E,%+.6E\n", s, a, b))


def picoscope(s: Floats, a: Floats, b: Floats) -> Saved:
    return ("Time,Channel A,Channel B\n(ms),(V),(mV)\n\n"
            + rows("%.8f,%.8f,%.8f\n", s * 1000, a, b * 1000))


def picoscope_in_german(s: Floats, a: Floats, b: Floats) -> Saved:
    return (str(picoscope(s, a, b)).replace("Time", "Zeit").replace(",", ";").replace(".", ",")
            .replace("Channel", "Kanal"))


def saleae(s: Floats, a: Floats, b: Floats) -> Saved:
    return "Time [s],Channel 0,Channel 1\n" + rows("%.9f,%.3f,%.3f\n", s, a, b)


def saleae_with_dates(s: Floats, a: Floats, b: Floats) -> Saved:
    """Over the turn of a minute."""
    return ("Time [s],Channel 0,Channel 1\n"
            + rows("2026-01-09T10:%02d:%012.9f+01:00,%.3f,%.3f\n", (s + 59.99) // 60,
                   (s + 59.99) % 60, a, b))


# Each with the names of its two channels.
LAYOUTS: dict[Callable[[Floats, Floats, Floats], Saved], tuple[str, str]] = {
    **dict.fromkeys((rigol, rigol_reversed, rigol_without_times, rigol_in_pairs, siglent,
                     siglent_without_names, siglent_by_channel, tektronix, tektronix_in_blocks,
                     tektronix_beside, tektronix_by_channel, keysight), ("CH1", "CH2")),
    **dict.fromkeys((rigol_with_units_in_names, quoted_settings, owon, infiniium, siglent_beside),
                    ("CH1", "CH2")),
    hantek: ("WaveData1", "WaveData2"),
    **dict.fromkeys((rohde_schwarz, rohde_schwarz_with_spaces), ("2", "3")),
    picoscope: ("A", "B"), picoscope_in_german: ("Kanal A", "Kanal B"),
    saleae: ("0", "1"), saleae_with_dates: ("Channel 0", "Channel 1")}
