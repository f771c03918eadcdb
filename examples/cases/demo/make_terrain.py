"""Prints terrain.asc: an invented valley that winds down from the hills to a bay."""
import math
import random

COLUMNS, ROWS, CELL = 151, 81, 16.0

generator = random.Random(7)
LATTICE = [[generator.uniform(-1, 1) for _ in range(64)] for _ in range(64)]


def ease(part: float) -> float:
    part = min(max(part, 0.0), 1.0)
    return part * part * (3 - 2 * part)


def noise(x: float, y: float, wavelength: float) -> float:
    """Four octaves of smooth random relief, each turned against the last."""
    total, u, v = 0.0, x / wavelength + 9, y / wavelength + 5
    for octave in range(4):
        i, j = math.floor(u), math.floor(v)
        a, b = ease(u - i), ease(v - j)
        total += sum(LATTICE[(i + p) % 64][(j + q) % 64] * (a if p else 1 - a) * (b if q else 1 - b)
                     for p in (0, 1) for q in (0, 1)) * 0.48 ** octave
        u, v = 1.7 * u - 1.1 * v, 1.1 * u + 1.7 * v
    return total


def elevation(x: float, y: float) -> float:
    axis = 690 + 150 * math.sin(x / 330 + 0.3) - 0.06 * x
    river = axis + 85 * math.sin(x / 75 + math.sin(x / 210)) * ease(x / 500)
    half_width = 70 + 0.16 * x + 60 * math.sin(x / 190) ** 2
    hills = ease((abs(y - axis) - 0.6 * half_width + 70 * noise(y, x, 260)) / 430)
    floor = 19 - min(x, 2150) / 105 + 1.5 * noise(x, y, 150)
    channel = 2.2 * math.exp(-((y - river) / 28) ** 2)
    knolls = sum(height * math.exp(-((x - at_x) ** 2 + (y - at_y) ** 2) / radius ** 2)
                 for at_x, at_y, radius, height in [(900, 690, 45, 9), (1400, 380, 55, 11),
                                                    (1720, 560, 50, 9), (2200, 540, 65, 13)])
    return floor - channel + knolls + hills * (1 - 0.45 * ease(x / 2400)) * (62 + 30 * noise(x, y, 300))


print(f"ncols {COLUMNS}\nnrows {ROWS}\nxllcenter 0\nyllcenter 0\ncellsize {CELL:g}")
for row in reversed(range(ROWS)):
    print(" ".join(f"{elevation(column * CELL, row * CELL):.2f}" for column in range(COLUMNS)))
