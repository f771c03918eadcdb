"""Prints terrain.asc: an invented floodplain with a river, a creek and a narrow road embankment."""
import math

COLUMNS, ROWS, CELL = 151, 101, 4.0


def ramp(value: float, start: float, end: float) -> float:
    part = min(max((value - start) / (end - start), 0.0), 1.0)
    return part * part * (3 - 2 * part)


def elevation(x: float, y: float) -> float:
    plain = 10 - 0.001 * x + 0.002 * y + 0.12 * math.sin(x / 47 + math.sin(y / 61)) * math.sin(y / 39)
    hills = 6 * ramp(y + 14 * math.sin(x / 70), 320, 430) + 3 * ramp(y, 34, -20)
    river = 70 + 16 * math.sin(x / 85)
    creek = 404 + 22 * math.sin((y - 130) / 55) * ramp(y, 140, 200)
    channels = max(2.2 * ramp(abs(y - river), 22, 6), 0.9 * ramp(abs(x - creek), 18, 4) * ramp(y, 60, 80))
    road = 1.6 * ramp(abs(x - 196 - 0.3 * (y - 130)), 6, 3) * ramp(y, 112, 124)
    return plain + max(hills, road) - channels


print(f"ncols {COLUMNS}\nnrows {ROWS}\nxllcenter 0\nyllcenter 0\ncellsize {CELL:g}")
for row in reversed(range(ROWS)):
    print(" ".join(f"{elevation(column * CELL, row * CELL):.2f}" for column in range(COLUMNS)))
