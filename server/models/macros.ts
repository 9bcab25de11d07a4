// Code whose text a compiler or a bundler reads, so that an equal value in its place will not do.

/** The modules whose exports are expanded at build time. */
export const MACRO_MODULES =
  /(^|[./])macros?(\.[cm]?[jt]s)?$|^(@linaria|@vanilla-extract|@stylexjs|@compiled|@pigment-css)\/|^next\/font\//;

/** Callees, by their text, whose arguments are read at build time. */
export const STATIC_CALLS =
  /^(import|require(\.(resolve|resolveWeak|context|ensure))?|import\.meta\.[\w.]+|(jest|vi)\.\w*[mM]ock|define(Props|Emits|Model|Options|Slots)|withDefaults)$/;

/** Callees whose arguments a bundler reads if they mention `import.meta.url`. */
export const ASSET_CALLS = /^(URL|Worker|SharedWorker)$|\.(register|addModule)$/;

/** Callees whose arguments a compiler moves into a function of their own, which runs later and again. */
export const DEFERRING_CALLS = /^\$(derived|inspect)$/;
