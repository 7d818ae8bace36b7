/* oxlint-disable import/default -- `?text` gives the text of the file, and not its exports. */
import arrayMethods from '../../examples/array-methods.js?text';
import auto from '../../examples/auto.js?text';
import callbacks from '../../examples/callbacks.js?text';
import constants from '../../examples/constants.js?text';
import functions from '../../examples/functions.js?text';
import generators from '../../examples/generators.js?text';
import jsx from '../../examples/jsx.jsx?text';
import kept from '../../examples/kept.js?text';
import methods from '../../examples/methods.js?text';
import nofn from '../../examples/nofn.js?text';
import objects from '../../examples/objects.js?text';
import typescript from '../../examples/typescript.ts?text';
import { DEFAULT_SETTINGS, type Input, type Language, type Settings } from '../input';

function example(source: string, settings: Partial<Settings> = {}, language: Language = 'js'): Input {
  return { source, language, settings: { ...DEFAULT_SETTINGS, ...settings } };
}

/** By title. The page opens with the first. */
export const EXAMPLES = new Map<string, Input>([
  ['nofn loops', example(nofn)],
  ['Functions', example(functions)],
  ['Callbacks', example(callbacks)],
  ['Methods and guards', example(methods)],
  ['Objects that are never made', example(objects)],
  ['Generators', example(generators)],
  ['Array methods with @flatten', example(arrayMethods, { plainData: true })],
  [
    'Constants and build flags',
    example(constants, { define: '{ "__DEV__": false, "process.env.NODE_ENV": "production" }' }),
  ],
  ['auto: no marks at all', example(auto, { auto: true })],
  ['A call that is kept', example(kept)],
  ['TypeScript', example(typescript, { finalMethods: true }, 'ts')],
  ['JSX', example(jsx)],
]);
