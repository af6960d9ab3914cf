import subprocess
import sys

from support import ROOT


def test_the_speed_table_is_printed_with_the_peers_error():
    command = [
        sys.executable,
        "-X",
        "utf8",
        ROOT / "benchmarks" / "speed.py",
        "million",
        "turning",
        "--scale",
        "0.002",
    ]
    rows = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout.splitlines()[2:]
    ours, peer = (float(cell.split()[-2].replace(",", "")) for cell in rows[0].split("|")[2:4])
    assert len(rows) == 2
    assert ours < 1e-6 < 1 < peer
