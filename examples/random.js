// Math.random cannot be seeded, so the examples make their data with this: Lehmer's generator, and Box and Muller's transform.
let state = 20_260_101;

/** A number between 0 and 1. */
export function uniform() {
  state = (state * 48_271) % 2_147_483_647;
  return state / 2_147_483_647;
}

/** A number from the standard normal distribution. */
export const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
