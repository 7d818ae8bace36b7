import { useState } from '#app';

// Nuxt gives each `useState` in the source a key of its own, so copies of this body would not share their state.
/** @inline */
const useVisits = () => useState(() => 0);

export function visit() {
  useVisits().value++;
  return useVisits().value;
}
