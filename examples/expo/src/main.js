import { scale } from '@/scale';

globalThis.measure = (size) => scale(size);
