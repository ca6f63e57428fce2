import type { EntityManager, EntityMetadata } from "@mikro-orm/core";
import { subscription } from "./correction.js";

interface Hydrator {
  hydrate(entity: object, meta: EntityMetadata, ...more: unknown[]): void;
}

const corrected = new WeakSet<Hydrator>();

function correctHydrator(em: EntityManager): void {
  const hydrator = em.config.getHydrator(em.getMetadata()) as unknown as Hydrator;
  if (corrected.has(hydrator)) return;
  corrected.add(hydrator);
  const usual = hydrator.hydrate.bind(hydrator);
  hydrator.hydrate = (entity, meta, ...more) => {
    if (meta.prototype instanceof entity.constructor) Object.setPrototypeOf(entity, meta.prototype);
    usual(entity, meta, ...more);
  };
}

/**
 * A reference to a base class may turn out to be a row of a subclass. MikroORM changes its class only after filling
 * it, so a joined collection of the subclass throws, and later changes to relations go unnoticed.
 */
export const subclassReferences = subscription({ onInit: ({ em }) => correctHydrator(em) });
