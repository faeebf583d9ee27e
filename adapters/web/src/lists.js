/** @type {<T>(count: number, item: (index: number) => T) => T[]} */
export const listOf = (count, item) => Array.from({ length: count }, (_, index) => item(index));

/** @type {<T>(choices: T[], choice: T) => number} */
export function indexOfChoice(choices, choice) {
  if (!choices.includes(choice)) {
    throw new Error(`${choice} is not one of ${choices.join(", ")}`);
  }
  return choices.indexOf(choice);
}
