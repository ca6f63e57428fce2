import { call, type Code } from "../../render/literal.js";

/** What `ormOptions` can name. Each call imports it. */
export interface SetupNames {
  readonly driver: () => Code;
  readonly support: (name: "correctDriver" | "correctAfterDiscovery") => string;
  /** Absent if the folder has none. */
  readonly corrections?: Code;
}

/** How a folder and the user's config meet. */
export interface Setup {
  /** The entries of `ormOptions` that bring in the corrections. */
  readonly install: (names: SetupNames) => { readonly driver?: Code; readonly afterDiscovered?: Code };
  /** `index.ts` exports `ormOptionsGuard`. */
  readonly hasGuard: boolean;
  /** A time without a zone is meant in the zone of MikroORM's config, and not in that of Tablewright's. */
  readonly followsConfigZone: boolean;
}

export const throughDriver: Setup = {
  install: ({ driver, support, corrections }) => ({
    driver: corrections ? call(support("correctDriver"), driver(), corrections) : driver(),
  }),
  hasGuard: true,
  followsConfigZone: false,
};

/** For the first release's folders, which are used with configs that name a driver of their own. */
export const selfInstalling: Setup = {
  install: ({ support, corrections }) => ({
    afterDiscovered: corrections && call(support("correctAfterDiscovery"), corrections),
  }),
  hasGuard: false,
  followsConfigZone: true,
};
