// Helpers that return JSX are inlined like any other.
// Run makes plain objects of the elements, so it needs no React.

/** @inline */
const price = (cents) => `$${(cents / 100).toFixed(2)}`;

/** @inline */
const cell = (content) => <td>{content}</td>;

export function Row({ name, cents }) {
  return (
    <tr>
      {cell(name)}
      {cell(price(cents))}
    </tr>
  );
}

console.log(<Row name="Tea" cents={350} />);
