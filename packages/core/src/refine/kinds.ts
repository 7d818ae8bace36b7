export type { Blueprint, Classes, Layout, ValueAt } from '../analyse/escape/classes';
