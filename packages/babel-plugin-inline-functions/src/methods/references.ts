export { flagReferences, isWritten, prototypeHolder } from './uses';
