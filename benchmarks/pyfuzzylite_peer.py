"""Times pyfuzzylite on arrays. Runs in the peer's own environment: system.fll inputs.npy out.npy"""

import sys
import time

import fuzzylite
import numpy as np

# It is quickest on a few thousand rows at a time, so it is given its best.
BLOCKS = (500, 2000, 10_000)


def main(system: str, inputs: str, outputs: str, samples: str = "") -> None:
    engine = fuzzylite.FllImporter().from_file(system)
    rows, output = np.load(inputs), engine.output_variables[0]
    if samples:
        output.defuzzifier.resolution = int(samples)
    seconds = []
    for block in BLOCKS[:1] if samples else BLOCKS:
        scores, start = [], time.process_time()
        for first in range(0, len(rows), block):
            engine.input_values = rows[first : first + block]
            engine.process()
            scores.append(np.array(output.value))
        seconds.append(time.process_time() - start)
    np.save(outputs, np.concatenate(scores))
    print(min(seconds))


if __name__ == "__main__":
    main(*sys.argv[1:])
