// On the server, React Router makes every export of a `.client` file undefined.
export const WIDTH = 'MARK_width';
