"""What every page and command shares: the frame, numbers, forms and charts."""
