import { aroundHydration, subscription } from "./correction.js";

/**
 * A reference to a base class may turn out to be a row of a subclass. MikroORM changes its class only after filling
 * it, so a joined collection of the subclass throws, and later changes to relations go unnoticed.
 */
export const subclassReferences = subscription(
  aroundHydration((usual) => (entity, meta, ...more) => {
    if (meta.prototype instanceof entity.constructor) Object.setPrototypeOf(entity, meta.prototype);
    usual(entity, meta, ...more);
  }),
  { hydrator: ["hydrate"] },
);
