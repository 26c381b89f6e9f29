// A selection is the cell that the cursor is on, and the far corner of the range around it.

export const cellAt = (row, column) => ({ row, column, farRow: row, farColumn: column });

/** The range's edges; `bottom` and `right` are just past it. */
export const edges = ({ row, column, farRow, farColumn }) => ({
  top: Math.min(row, farRow),
  bottom: Math.max(row, farRow) + 1,
  left: Math.min(column, farColumn),
  right: Math.max(column, farColumn) + 1,
});

export const covering = ({ top, bottom, left, right }) => ({
  row: top,
  column: left,
  farRow: bottom - 1,
  farColumn: right - 1,
});

const within = (value, count) => Math.max(0, Math.min(count - 1, value));

export const confined = (selection, rows, columns) => ({
  row: within(selection.row, rows),
  column: within(selection.column, columns),
  farRow: within(selection.farRow, rows),
  farColumn: within(selection.farColumn, columns),
});

export function stepped(selection, down, across, extend) {
  if (!extend) return cellAt(selection.row + down, selection.column + across);
  return { ...selection, farRow: selection.farRow + down, farColumn: selection.farColumn + across };
}
