// Earlier releases exported these on engines that lack their types too. There they have nothing to do.
import type { Sequelize } from "sequelize";

type Reader = (sequelize: Sequelize, zone?: "UTC" | "local") => void;

export const readDatetimes: Reader = () => undefined;
export const readTimestampsAsUtc: Reader = () => undefined;
export const readTimestampsAsLocal: Reader = () => undefined;
