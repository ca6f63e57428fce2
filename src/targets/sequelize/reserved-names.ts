import type { ReservedNames } from "../../model/reserved-names.js";
import { commonFiles } from "../shared/index-module.js";
import { mixinTypes } from "./association-methods.js";
import { supportExports, supportFile } from "./support-module.js";

const imported = `CreationOptional DataTypes InferAttributes InferCreationAttributes Model ModelStatic NonAttribute
  Sequelize literal sequelize entities initModels subclassAttributes`;

/** Type parameters of generated classes, and the class whose `init` function would be `initModels`. */
const own = "TAttributes TCreationAttributes TSubclass Models";

/**
 * What an instance has. `null` is where Sequelize puts the insert id of a model with no auto-increment, and
 * `prototype` it drops from included rows.
 */
const modelMembers = `_attributes _changed _creationAttributes _customGetters _customSetters _hasCustomGetters
  _hasCustomSetters _initValues _isAttribute _model _options _previousDataValues _setInclude _setupHooks addHook
  changed dataValues decrement destroy equals equalsOneOf get getDataValue hasHook hasHooks increment isNewRecord
  isSoftDeleted null previous prototype rawAttributes reload removeHook restore runHooks save sequelize set setAttributes
  setDataValue setValidators uniqno update validate validators where`;

/** An association by one of these names would replace `setAttributes`, `getDataValue` or `hasHooks`. */
const aliases = "attributes dataValue hooks";

export const reservedNames: ReservedNames = {
  classes: [...`${imported} ${own}`.split(/\s+/), ...mixinTypes, ...supportExports],
  members: `${modelMembers} ${aliases}`.split(/\s+/),
  files: [...commonFiles, supportFile],
};
