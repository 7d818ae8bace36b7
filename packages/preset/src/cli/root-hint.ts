import path from 'node:path';
import { packageFileOf } from '@inline/core/sources';

/** A line to add to a message, if the command was run in a subfolder of the project. Otherwise it is empty. */
export function rootHint(): string {
  const root = path.dirname(packageFileOf(process.cwd()) ?? path.resolve('package.json'));
  const way = path.relative(process.cwd(), root);
  return way && `\nA build looks for the profile in the project's root. If that is ${way}, run this command there.`;
}
