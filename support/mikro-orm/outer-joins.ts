import type { Configuration, EntityMetadata } from "@mikro-orm/core";
import { configuring } from "./correction.js";

interface Hint {
  readonly field: string;
  readonly filter?: boolean;
  readonly joinType?: string;
}

/** The method of a SQL driver that picks the relations to join. */
interface Joining {
  joinedProps(meta: EntityMetadata, ...more: unknown[]): Hint[];
}

function joinOuter(config: Configuration): void {
  const driver = config.getDriver() as unknown as Joining;
  const joinedProps = driver.joinedProps.bind(driver);
  driver.joinedProps = (meta, ...more) =>
    joinedProps(meta, ...more).map((hint) => {
      const isToOne = meta.properties[hint.field.split(":")[0] ?? ""]?.kind.endsWith(":1");
      return isToOne && !hint.filter && !hint.joinType ? { ...hint, joinType: "left join" } : hint;
    });
}

/** MikroORM inner-joins a required relation, and so hides a row whose target is missing or is of another subclass. */
export const outerJoins = configuring(joinOuter, { driver: ["joinedProps"] });
