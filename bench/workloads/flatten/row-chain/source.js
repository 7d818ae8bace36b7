// A chain of Array methods over records.
/** @flatten */
const due = ({ rows }) =>
  rows
    .filter((row) => row.isOpen)
    .map((row) => row.price * row.quantity)
    .reduce((sum, amount) => sum + amount, 0);

module.exports = due;
