"""The fuzzing harness on seeded mutations, so that it runs without atheris too."""

import runpy
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

HARNESS = runpy.run_path(str(Path(__file__).with_name("fuzz_readers.py")))
SEEDS, exercise = HARNESS["SEEDS"], HARNESS["exercise"]


@settings(max_examples=300)
@given(st.sampled_from(SEEDS), st.integers(0, 3), st.integers(0, 150), st.integers(0, 5), st.text(max_size=4))
def test_a_damaged_file_gives_positions_or_an_input_error(seed, options, place, cut, inserted):
    exercise(bytes([options]) + (seed[:place] + inserted + seed[place + cut :]).encode())
