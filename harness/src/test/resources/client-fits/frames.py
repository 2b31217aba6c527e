"""Each kind of column must give the dataset that a plain file of the same values gives."""

import contextlib
import io

import dsembench
import numpy as np
import pandas as pd


def checksum(data: "pd.DataFrame | str", **options: object) -> str:
    with contextlib.redirect_stderr(io.StringIO()) as said:
        dsembench.fit("diary-var", data, dry_run=True, **options)
    return next(line for line in said.getvalue().splitlines() if line.startswith("Checksum"))


rng = np.random.default_rng(1)
n = 48
plain = pd.DataFrame({"id": np.repeat(range(4), 12), "time": np.tile(range(12), 4), "y1": rng.normal(size=n) / 3})
plain = plain.assign(y2=rng.integers(1, 4, n), y3=rng.integers(0, 2, n), y4=rng.integers(1, 6, n))
plain = plain.assign(y5=rng.choice([0, 10, 30], n))
for row, column in enumerate(["y1", "y2", "y3", "y4", "y5"]):
    plain[column] = plain[column].where(plain.index != 3 * row + 2)
plain.to_csv("plain.csv", index=False, float_format="%.17g")
expected = checksum("plain.csv")

# Summer time begins amid these days.
elapsed = pd.to_timedelta(plain.time, unit="D")
days = elapsed + pd.Timestamp("2024-03-25")
columns = ["humør, i dag", "pain = ouch", "alone", "stress", "dose"]
pain = pd.Categorical.from_codes(plain.y2.fillna(0).astype(int) - 1, ["None", "mild", "bad, very"], ordered=True)
frame = pd.DataFrame(
    {
        "who": pd.array(np.array(["#1", "007", "Max", "NA"])[plain.id], dtype="string"),
        "large": plain.id + 2**60,
        "midnight": days.dt.tz_localize("Europe/Oslo"),
        "sent": elapsed / 12 + pd.Timestamp("2024-03-30 12:00:00.25", tz="Europe/Oslo"),
        "date": days.dt.date,
        "elapsed": elapsed,
        columns[0]: plain.y1.astype("Float64"),
        columns[1]: pain,
        "alone": plain.y3.astype("boolean"),
        "stress": plain.y4.astype("Int64"),
        "dose": plain.y5.astype("category"),
        "nested": [[row] for row in range(n)],
    }
)
assert checksum(frame.set_index(["who", "midnight"]), id="who", time="midnight", columns=columns) == expected
assert checksum(frame.set_index("large").rename_axis(None), id="index", time="date", columns=columns) == expected
assert checksum(frame, id="who", time="elapsed", step="1d", columns=columns) == expected
assert checksum(frame, id="who", time="sent", step=pd.Timedelta(hours=2), night="none", columns=columns) == expected
assert checksum(plain.assign(y1=np.nextafter(plain.y1, 9))) != expected
assert checksum(plain.fillna({"y2": 98, "y4": 99}), missing={"y2": [97, 98], "y4": 99}) == expected
print("The frames arrived exactly.")
