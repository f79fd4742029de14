/** Node runs import hooks on a thread of its own. The module that they make hands its warnings to a global of this key. */
export const WARN_KEY = "denull.warn";
