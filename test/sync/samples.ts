export const decorated = `import { Column, Entity, Index, PrimaryColumn } from "typeorm";

/** People who buy. */
@Entity("customer")
@Index("ix_email", ["email"])
@Index("ix_name", ["name"], { unique: true })
export class Customer {
  @PrimaryColumn("integer")
  id!: number;

  /** As printed on invoices. */
  @Column("varchar", { length: 50 })
  name!: string;

  @Column("text", { nullable: true })
  email!: string | null;
}
`;

export const plain = `export class Customer {
  id!: number;
  name!: string;
  email!: string | null;
}
`;

export const mapping = `import { EntitySchema } from "typeorm";
import { Customer } from "./customer.js";

export const customerSchema = new EntitySchema<Customer>({
  name: "Customer",
  target: Customer,
  columns: {
    id: { type: "integer", primary: true },
    name: { type: "varchar", length: 50 },
    email: { type: "text", nullable: true },
  },
  indices: [{ name: "ix_email", columns: ["email"] }],
});
`;

export const functions = `import { DataTypes, type Sequelize } from "sequelize";
import { Customer } from "./customer.js";
import { Order } from "./order.js";

export function initCustomer(sequelize: Sequelize): void {
  Customer.init(
    {
      id: { type: DataTypes.INTEGER, primaryKey: true },
      name: { type: DataTypes.STRING(50), allowNull: false },
    },
    { sequelize, tableName: "customer" },
  );
}

export function associateCustomer(): void {
  Customer.hasMany(Order, { as: "orders", foreignKey: "customerId" });
  Customer.hasMany(Order, { as: "returns", foreignKey: "returnerId" });
}
`;

export const index = `import { Customer } from "./customer.js";
import { Order } from "./order.js";

export { Customer } from "./customer.js";
export { Order } from "./order.js";
export { Mood, Size } from "./enums.js";

export const entities = [Customer, Order];
`;

export type Replacement = [from: string | RegExp, to: string];

/** Fails if a replacement finds nothing, so that no case passes by changing nothing. */
export function replaced(text: string, ...replacements: Replacement[]) {
  return replacements.reduce((result, [from, to]) => {
    const next = result.replace(from, to);
    if (next === result) throw new Error(`No ${from} in:\n${result}`);
    return next;
  }, text);
}
