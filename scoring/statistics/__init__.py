"""The statistics of validation. `risk` is any number that is higher for a worse firm."""
