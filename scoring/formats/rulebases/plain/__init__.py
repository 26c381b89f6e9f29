"""A plain fuzzy system, as MATLAB, fuzzylite and scikit-fuzzy know it, to and from a definition."""
