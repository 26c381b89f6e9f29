"""A new password or token is shown in the answer to its POST, so that no session holds it."""
