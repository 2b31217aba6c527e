"""A sampler with its own likelihood, which exchanges CSV files with dsembench. It draws a normal mean exactly."""

import csv
import random
import sys
import time
from pathlib import Path

RESIDUAL_VARIANCE = 9  # As mean.yaml states.
folder = Path(sys.argv[-1])


def rows(name: str) -> list[dict[str, str]]:
    with (folder / name).open() as file:
        return list(csv.DictReader(file))


settings = {row["name"]: float(row["value"]) for row in rows("settings.csv")}
responses = [float(row["y1"]) for row in rows("data.csv") if row["y1"] != "NA"]
prior = rows("priors.csv")[0]
prior_mean, prior_variance = float(prior["a"]), float(prior["b"]) ** 2
random.seed(int(settings["seed"]))

wall, cpu = time.perf_counter(), time.process_time()
precision = 1 / prior_variance + len(responses) / RESIDUAL_VARIANCE
mean = (prior_mean / prior_variance + sum(responses) / RESIDUAL_VARIANCE) / precision
draws = [random.gauss(mean, precision**-0.5) for _ in range(int(settings["draws"]))]
wall, cpu = time.perf_counter() - wall, time.process_time() - cpu

(folder / "draws.csv").write_text("mu\n" + "".join(f"{draw}\n" for draw in draws))
# The ranking needs to know warm-up's share of the time, which is none here.
(folder / "time.csv").write_text(f"wall_seconds,cpu_seconds,warmup_seconds\n{wall},{cpu},0\n")
