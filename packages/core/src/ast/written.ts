// What a site was before it was copied or rewritten, so that a message can speak of the code as the user wrote it.
import type * as t from '@babel/types';
import { annotation } from './annotations';
import type { Member } from './nodes';

/** On a node that was copied from another file: its place there. Null for a node of one of our templates. */
export const COPIED_FROM = annotation<t.SourceLocation | null>('copiedFrom');

/** On a copy of a call: `this.next` for what has become `self.next()`. Also on a rewritten read of an import. */
export const WRITTEN_NAME = annotation<string>('writtenName');

/** On a call whose method is looked up in a statement before it: `o.show` for `Reflect.apply(show, o, […])`. */
export const LOOKED_UP = annotation<Member>('lookedUp');
