"""SWMM's sewer and Shoal's street trade water both ways at four manholes. It needs `pip install pyswmm`.

The run is made with exchanges every second and every 10 s. It fails unless both close their balance and
surcharge the same volume to 10%.
"""
import sys
import tempfile
from pathlib import Path

import numpy as np
import pyswmm

import shoal

NAMES, X, Y = ["M1", "M2", "M3", "M4"], [10, 60, 110, 160], 10
SHAFT_AREA = 1.2  # m2, as in street.inp
STORM = 270  # m3, the integral of its hydrograph


def build_street() -> shoal.Model:
    """180 m by 20 m. It falls towards its middle line, and to a sag at the last manhole."""
    x, y = np.meshgrid(np.linspace(0, 180, 73), np.linspace(0, 20, 9))
    first = np.arange(x.size).reshape(x.shape)[:-1, :-1].reshape(-1, 1)
    street = shoal.Model()
    street.set_mesh(x, y, first + [0, 1, 74, 73])
    street["bed"] = 10.2 + 0.012 * abs(x - 160) + 0.02 * abs(y - 10)
    street["manning"] = 0.02
    return street


def run(interval: int, folder: Path) -> float:
    """Prints the balance, and returns the volume that came out of the manholes."""
    files = Path(__file__).with_name("street.inp"), folder / "street.rpt", folder / "street.out"
    with build_street() as street, pyswmm.Simulation(*map(str, files)) as sewer:
        manholes = street.name_points("manholes", X, Y)
        manholes["weir_length"] = 2.5
        manholes["orifice_area"] = 0.2
        manholes["storage_area"] = SHAFT_AREA

        nodes = [pyswmm.Nodes(sewer)[name] for name in NAMES]
        sewer.step_advance(interval)
        sewer.start()
        rates, surcharge = np.zeros(len(nodes)), 0.0
        for time in range(interval, int((sewer.end_time - sewer.start_time).total_seconds()) + 1, interval):
            manholes["head"] = [node.head for node in nodes]
            # SWMM counts the last exchange among a node's flows, and the supply is all the others.
            manholes["supply"] = [node.total_inflow - node.total_outflow for node in nodes] + rates
            before = manholes["volume"]
            street.advance_to(time)
            rates = (manholes["volume"] - before) / interval
            for node, rate in zip(nodes, rates):
                node.generated_inflow(-rate)
            next(sewer, None)
            surcharge += interval * rates.clip(min=0).sum()

        books = pyswmm.SystemStats(sewer).routing_stats
        at_outfall = pyswmm.Nodes(sewer)["OUT"].cumulative_inflow
        in_pipes = sum(part.volume for part in [*pyswmm.Nodes(sewer), *pyswmm.Links(sewer)])
        on_street = street.get_scalar("volume")

    # By SWMM's own books, what it gave to the street. The rest of the imbalance is its routing's.
    given = STORM - books["external_inflow"] + books["outflow"] - at_outfall
    imbalance = at_outfall + in_pipes + on_street - STORM
    print(f"every {interval:2} s: surcharge {surcharge:.1f} m3; outfall {at_outfall:.2f}, "
          f"pipes {in_pipes:.2f}, street {on_street:.2f}; "
          f"imbalance {imbalance:.2f}, of the exchange {on_street - given:.0e}")
    if abs(on_street - given) > 1e-6 * STORM or abs(imbalance) > 2e-3 * STORM:
        sys.exit("the water balance does not close")
    return surcharge


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        fine, coarse = run(1, Path(scratch)), run(10, Path(scratch))
    if not abs(coarse - fine) < 0.1 * fine:
        sys.exit("the surcharge depends on the interval of exchange")
