"""Runs the cases of docs/validation.md, prints its tables and draws its plots.

The exit status is 1 if a target is missed."""
import argparse
import json
import pathlib
import re
import subprocess
import sys

import benchmarks
import coasts
import floods
import studies
from report import save_plot
from side_weirs import side_weirs

ROOT = pathlib.Path(__file__).resolve().parents[2]
STUDIES = {"exact": studies.exact, "sheet-flow": studies.sheet_flow, "banks": studies.banks,
           "long-run": studies.long_run, "sphere": coasts.sphere, "nesting": coasts.nesting}
# Each with its folder of data.
FLOODS = {"monai": (floods.monai, "monai"),
          "malpasset": (floods.malpasset, "malpasset"),
          "merewether": (floods.merewether, "merewether"),
          "soares-frazao": (floods.soares_frazao, "soares_frazao_building"),
          "ea2": (benchmarks.ea2, "ea2"),
          "ea3": (benchmarks.ea3, "ea3"),
          "ea4": (benchmarks.ea4, "ea4"),
          "v-catchment": (benchmarks.v_catchment, "v_catchment"),
          "side-weirs": (side_weirs, "lateral_weirs"),
          "shinnecock": (coasts.shinnecock, "shinnecock"),
          "irene": (coasts.irene, "irene_pamlico"),
          "chile": (coasts.chile, "chile2010")}


def parse_arguments():
    names = [*STUDIES, *FLOODS]
    parser = argparse.ArgumentParser(prog="scripts/validate", description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=f"{', '.join(names)}; all by default")
    parser.add_argument("--data", type=pathlib.Path, default=ROOT.parent / "shared" / "data",
                        help="holds a folder for each measured flood (default: ../shared/data)")
    parser.add_argument("--ranks", type=int, default=1, help="MPI ranks for the measured floods")
    parser.add_argument("--reuse", action="store_true", help="use the last run's results in build/validation")
    parser.add_argument("--update-docs", action="store_true", help="put the tables and plots into docs/")
    parser.add_argument("--build", type=pathlib.Path, default=ROOT / "build", help=argparse.SUPPRESS)
    parser.add_argument("--parse-only", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    arguments.cases = arguments.cases or names
    for name in arguments.cases:
        if name not in names:
            parser.error(f"unknown case '{name}'; choose from {', '.join(names)}")
        if name in FLOODS and not (arguments.data / FLOODS[name][1]).is_dir():
            parser.error(f"{name} needs the folder {arguments.data / FLOODS[name][1]}; give --data, "
                         f"or run only {' '.join(STUDIES)}")
    return arguments


def study_results(name, arguments, results):
    path = results / f"{name}.json"
    if not (arguments.reuse and path.exists()):
        path.write_bytes(subprocess.check_output([arguments.build / "bin" / "validation_study", name]))
    return [json.loads(line) for line in path.read_text().splitlines()]


def run_study(name, arguments, results):
    return STUDIES[name](study_results(name, arguments, results))


def run_flood(name, arguments, results):
    compare, folder = FLOODS[name]
    data, output = arguments.data / folder, results / name
    if not (arguments.reuse and output.exists()):
        launcher = ["mpirun", "-n", str(arguments.ranks)] if arguments.ranks > 1 else []
        case_file = ROOT / "examples" / "cases" / name / f"{name}.toml"
        subprocess.check_call([*launcher, arguments.build / "bin" / "shoal-run", case_file, "--data", data,
                               "--output", output, "--overwrite"], stdout=sys.stderr)
    return compare(data, output)


def update_page(name, table):
    page = ROOT / "docs" / "validation.md"
    text, count = re.subn(f"(<!-- scripts/validate {name} -->\n).*?(<!-- end -->)",
                          lambda match: f"{match[1]}\n{table}\n\n{match[2]}", page.read_text("utf-8"),
                          flags=re.DOTALL)
    if count != 1:
        sys.exit(f"{page} has {count} places for the table of {name}")
    page.write_text(text, "utf-8")


def main():
    arguments = parse_arguments()
    if arguments.parse_only:
        return
    results = arguments.build / "validation"
    results.mkdir(parents=True, exist_ok=True)
    pictures = ROOT / "docs" / "images" if arguments.update_docs else results
    missed = []
    for name in arguments.cases:
        try:
            report = (run_study if name in STUDIES else run_flood)(name, arguments, results)
        except (subprocess.CalledProcessError, OSError) as error:
            missed.append(f"{name}: {error}")
            continue
        print(f"\n## {name}\n\n{report.table}", flush=True)
        missed += [f"{name}: missed {target}" for target, is_met in report.targets.items() if not is_met]
        if report.plot:
            save_plot(report.plot, pictures / f"validation-{name}.png")
        if arguments.update_docs:
            update_page(name, report.table)
    print(f"\nThe plots are in {pictures}.")
    if missed:
        sys.exit("\n".join(missed))


if __name__ == "__main__":
    main()
