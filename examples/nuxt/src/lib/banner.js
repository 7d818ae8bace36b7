import { badge } from './theme';

export const banner = () => badge('new') + ' ' + badge('sale');
