import nofn from 'babel-preset-inline/runtime';
import { addVat } from './money.js';

/* @inline */
function lineTotal({ price, quantity = 1 }) {
  if (quantity >= 10) return price * (quantity - 1);
  return price * quantity;
}

const basket = [{ price: 250, quantity: 2 }, { price: 100, quantity: 10 }, { price: 600 }];
const net = nofn.sum(basket, (line) => lineTotal(line));

if (__DEV__) console.log(basket);
console.log(`net ${net}, gross ${addVat(net)}`);
