"""Tables that could pass for something else: each is read rightly, refused or warned of."""

import numpy as np
import pytest

import burnin as bi
from tests.data.helpers import described, hints, read, tallied

BURN_IN = "5 in (0, 24]; 2 in (24, 168]; 1 in (168, 500]; 992 past 500"
PAIRS = "1 at 7; 1 at 62; 2 past 250"


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("Ore;Ingresso;Uscita|24;1000;995|168;995;993|500;993;992", BURN_IN),
        ("Ulos;Aika;Sisään|995;24;1000|993;168;995|992;500;993", BURN_IN),
        ("Stunden;Funktionsfähig|0;1000|24;995|168;993|500;992", BURN_IN),
        ("Hours,Units in,Open,Short|24,1000,3,2|168,995,1,1|500,993,0,1", BURN_IN),
        ("Start,End,Failed,Suspended|0,24,5,0|24,168,2,0|168,500,1,992", BURN_IN),
        ("last_pass,first_fail,n|0,24,5|24,168,2|168,500,1|500,,992", BURN_IN),
        ("lower,upper,count|96,168,1|48,96,2|24,48,3", "1 in (96,168]; 2 in (48,96]; 3 in (24,48]"),
        ("TTF,Run time|7,7|62,62|,250|,250", PAIRS),
        ("SN,Test duration,Time to failure|a,250,7|b,250,62|c,250,|d,250,", PAIRS),
        ("Ausfälle;Überlebende|7;250|62;250", PAIRS),
        ("Failure time,Qty,Suspension time,Qty|7,1,250,1|62,1,250,1", PAIRS),
        (
            "Date,Qty,24h,48h,72h|2025-01-06,50,1,0,0|2025-01-07,50,0,0,0|2025-01-08,50,0,0,0",
            "1 in (0, 24]; 149 past 72",
        ),
        # Last rows that are no totals, although their numbers are sums.
        ("Lot,Units,24h,168h|A,500,1,0|B,500,0,0|C,1000,1,0", "2 in (0, 24]; 1998 past 168"),
        (
            "Month,Dec,Jan,Feb,Sold|Nov,6,2,1,70|Dec,,5,3,80|Jan,,,4,65",
            "15 in (0, 1]; 61 past 1; 5 in (1, 2]; 72 past 2; 1 in (2, 3]; 61 past 3",
        ),
    ],
)
def test_read_rightly(table, words):
    assert tallied(read(table)) == described(words)


@pytest.mark.parametrize("none", ["9999-12-31", "1900-01-01", "1899-12-30"])
def test_a_placeholder_is_no_date(none):
    table = f"Installed,Failed|2024-03-01,2024-03-11|2024-05-01,{none}"
    assert tallied(read(table, as_of="2024-05-31")) == described("1 at 10; 1 past 30")


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("Hours,Units in|24,1000|168,995", "units on test"),
        ("Hours,Lot A,Lot B|24,3,2|168,1,1|500,1,0", "counts for each lot"),
        ("Hours,Units in,Failures|48,1000,5|24,995,2|96,993,1", "row 3.*length of a step"),
        ("Hours,SS,Open fails,Short fails|24,90,3,2|168,90,1,1", "their sum"),
        ("Hours,In,Fails,Cum fails|24,90,5,5|168,85,2,4", "row 3, the running total"),
        ("Month,Sold,1,2,3|2024-11,70,6,2,1|2024-12,80,5,3,0|2025-01,65,4,0,0", "not reached"),
        (
            "Ship month,Return month,Sold,Returns|2024-11,2024-12,70,6|2024-11,2025-01,70,2",
            "Nevada",
        ),
        ("Installed,Failed on,Days|2024-03-01,2024-03-11,10|2024-03-01,,91", "--layout dates"),
        ("Sent,Sold,1,2,3|2024-11-01,7,3,2,1|2024-12-01,8,5,3,0|2025-01-01,6,4,0,0", "not reached"),
        ("lower,upper,count|0,24,5|24,99999,992", "row 3 is 99999"),
        ("xl,xr,c|0,24,2|50,50,1", "--status-column c"),
    ],
)
def test_refused(table, message):
    with pytest.raises(bi.InputError, match=message):
        read(table)


@pytest.mark.parametrize(
    ("table", "warning"),
    [
        ("SN,Hours,Result|1,24,F|1,168,P|2,24,F|2,168,F|3,24,F", "serial numbers"),
        ("hours,status,Load (N)|5,F,70|9,S,70|8,F,35|9,S,35", "different stresses"),
        ("hours,status,temp|5,F,398|9,S,398", "kelvin"),
    ],
)
def test_warned_of_first(table, warning):
    assert warning in read(table).read.urgent[0]


def unit_log(name, cells):
    return f"time,status,{name}|" + "|".join(
        f"{i + 1},{'FS'[i % 2]},{cell}" for i, cell in enumerate(cells)
    )


@pytest.mark.parametrize(
    ("name", "mean", "spread", "digits"),
    [("Tj", 140, 5, 1), ("Voltage", 3.3, 0.06, 1), ("Voltage", 5, 0.08, 1), ("RH", 45, 3, 0)],
)
def test_readings_that_crowd_round_one_value_are_no_levels(name, mean, spread, digits):
    data = read(unit_log(name, np.random.default_rng(0).normal(mean, spread, 60).round(digits)))
    assert data.stress is None
    assert "differs from unit to unit" in data.read.warnings[0]


@pytest.mark.parametrize(
    ("name", "levels", "noise"),
    [("T (°C)", [120, 125, 125, 130], 0), ("Vdd", [3.3, 3.4, 3.5], 0), ("Temp", [125, 135], 0.7)],
)
def test_levels_that_are_close_stay_apart(name, levels, noise):
    cells = np.random.default_rng(0).normal(np.resize(levels, 60), noise).round(1)
    stress = read(unit_log(name, cells)).stress
    assert set(stress.volts if name == "Vdd" else stress.celsius) == set(levels)


def test_remarks_and_dead_supplies_are_no_stress():
    assert read(unit_log("Comment", ["at 125 °C", "fell to 90 °C"])).stress is None
    assert read(unit_log("Voltage", [0, 5, 0, 5])).stress is None


def test_weibull_plus_plus_gives_the_mean_in_its_own_example():
    # ReliaSoft's reference example "1P-Exponential MLE Solution for Interval Data".
    table = (
        "Number in State,Last Inspected,State F/S,State End Time|41,0,F,100|44,100,F,300|"
        "24,300,F,500|32,500,F,700|29,700,F,1000|21,1000,F,2000|9,2000,F,4000"
    )
    assert bi.fit(read(table), "exponential").lifetime.mean() == pytest.approx(572.27, abs=0.005)


@pytest.mark.parametrize(
    ("table", "units"),
    [
        ("lower,upper|500,1.000", "1 in (500, 1000]"),
        ("lower,upper" + "|500,1.000" * 1500, "1500 in (500, 1000]"),
        ("lower;upper|500;1,000", "1 in (500, 1000]"),
        ("time\tentry|1.200\t500", "1 at 1200"),
        (
            "hours,on test,failed|500,100,1|1.000,99,2",
            "1 in (0, 500]; 2 in (500, 1000]; 97 past 1000",
        ),
    ],
    ids=["comma", "long", "semicolon", "entry", "read-outs"],
)
def test_an_error_that_the_other_decimal_mark_avoids_offers_that_mark(table, units):
    with pytest.raises(bi.InputError, match="separates thousands") as caught:
        read(table)
    assert tallied(read(table, **hints(caught.value)[-1])) == described(units)


@pytest.mark.parametrize("rows", [1, 1500])
@pytest.mark.parametrize(("upper", "mark"), [("1.5", None), ("2", None), ("1.000", ".")])
def test_the_other_decimal_mark_is_not_offered_where_it_is_ruled_out(upper, mark, rows):
    with pytest.raises(bi.InputError, match="must be at least") as caught:
        read("lower,upper" + f"|500,{upper}" * rows, decimal=mark)
    assert "decimal" not in str(caught.value)
