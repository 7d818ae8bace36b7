module.exports = function due({ rows }) {
  let sum = 0;
  for (let i = 0, count = rows.length; i < count; i++) {
    const row = rows[i];
    if (row.isOpen) sum += row.price * row.quantity;
  }
  return sum;
};
