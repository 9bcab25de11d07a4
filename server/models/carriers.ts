// Library functions, by name, that carry a value unchanged from where it is put in to where it is taken out.

/** Methods whose arguments become elements of their receiver, or go to its listeners. */
export const PUTTING_METHODS = /^(push|unshift|splice|fill|set|add|put|enqueue|emit|next)$/;

/** Functions whose result is their first argument. A context stands for the value that it provides. */
export const IDENTITIES = /^(createContext|useContext|useDeferredValue|useCallback|resolve)$/;

/** Functions whose result is what their first argument returns. */
export const MEMOS = /^useMemo$/;

/** Functions whose result stands in for the function that they are given. */
export const WRAPPERS =
  /^(memo|forwardRef|observer|action|use\w*(Callback|Event)|debounce|throttle|memoize|once|with[A-Z]\w*)$/;
