"""Checks that wheels alone install the package on each system and Python that the README names: `make wheels`."""

import subprocess
import sys

PYTHONS = ("3.11", "3.12", "3.13", "3.14", "3.15")
SYSTEMS = {
    "x86_64-manylinux_2_28": PYTHONS,
    "aarch64-manylinux_2_28": PYTHONS,
    "x86_64-pc-windows-msvc": PYTHONS,
    "aarch64-apple-darwin": PYTHONS,
    "x86_64-apple-darwin": PYTHONS[:3],  # Numba's last wheels for it end there
}


def resolves(system: str, python: str) -> bool:
    command = [sys.executable, "-m", "uv", "pip", "compile", "pyproject.toml", "--quiet", "--only-binary=:all:"]
    done = subprocess.run(
        [*command, "--python-platform", system, "--python-version", python], capture_output=True, text=True
    )
    print(f"{system}, Python {python}: {done.stderr.strip() if done.returncode else 'resolves'}")
    return not done.returncode


if __name__ == "__main__":
    results = [resolves(system, python) for system, pythons in SYSTEMS.items() for python in pythons]
    sys.exit(not all(results))
