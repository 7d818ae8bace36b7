// Nitro keeps a module's effects only while something of it is used.
import { withTax } from '../lib/tax';

export default defineEventHandler(() => `costs ${withTax(21)}`);
