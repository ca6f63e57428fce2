import type { Row } from "../support/databases.js";
import type { Instance } from "./adapter.js";

export interface GraphCase {
  title: string;
  graph: Instance;
  /** Plain SQL that finds the graph, and what it must return. */
  sql: string;
  rows: Row[];
}

const named = ($class: string, name: string): Instance => ({ $class, name });

/** A new object graph on the shapes for each kind of relationship. */
export const graphs: GraphCase[] = [
  {
    title: "many-to-one, twice to one table",
    graph: {
      $class: "Customer",
      primaryEngineer: named("Engineer", "new first"),
      assignedDeveloper: named("Engineer", "new second"),
    },
    sql: `SELECT d.name FROM customer c JOIN engineer e ON e.id = c.primary_engineer_id
      JOIN engineer d ON d.id = c.assigned_developer_id WHERE e.name = 'new first'`,
    rows: [{ name: "new second" }],
  },
  {
    title: "one-to-many",
    graph: {
      ...named("Company", "new"),
      employees: [
        { $class: "Employee", kind: "daily", grade: "A" },
        { $class: "Employee", kind: "contract", grade: "B" },
      ],
    },
    sql: "SELECT e.grade FROM employee e JOIN company c ON c.id = e.company_id WHERE c.name = 'new' ORDER BY 1",
    rows: [{ grade: "A" }, { grade: "B" }],
  },
  {
    title: "one-to-one on a shared key",
    graph: { $class: "VehicleRegistration", region: "west", vehicle: { $class: "Vehicle", plate: "N-1" } },
    sql: "SELECT r.region FROM vehicle_registration r JOIN vehicle v ON v.id = r.vehicle_id WHERE v.plate = 'N-1'",
    rows: [{ region: "west" }],
  },
  {
    title: "one-to-one on a unique column, from the principal",
    graph: { $class: "Vehicle", plate: "N-2", device: { $class: "Device" } },
    sql: "SELECT v.plate FROM device d JOIN vehicle v ON v.id = d.vehicle_id WHERE v.plate = 'N-2'",
    rows: [{ plate: "N-2" }],
  },
  {
    title: "one-to-one through a link entity",
    graph: { $class: "CarDriver", car: { $class: "Car", brand: "new" }, driver: named("Driver", "third") },
    sql: `SELECT d.name FROM car c JOIN car_driver l ON l.car_id = c.id JOIN driver d ON d.id = l.driver_id
      WHERE c.brand = 'new'`,
    rows: [{ name: "third" }],
  },
  {
    title: "many-to-many",
    graph: {
      $class: "Person",
      bestFood: named("Food", "best"),
      foods: [named("Food", "fig"), named("Food", "yam")],
    },
    sql: `SELECT f.name FROM person p JOIN food b ON b.id = p.best_food_id JOIN person_food l ON l.person_id = p.id
      JOIN food f ON f.id = l.food_id WHERE b.name = 'best' ORDER BY 1`,
    rows: [{ name: "fig" }, { name: "yam" }],
  },
  {
    title: "many-to-many of a table with itself, from both sides",
    graph: {
      ...named("Member", "new"),
      parents: [named("Member", "above")],
      children: [named("Member", "below")],
    },
    sql: `SELECT p.name AS parent, c.name AS child FROM member_relation l JOIN member p ON p.id = l.parent_id
      JOIN member c ON c.id = l.child_id WHERE 'new' IN (p.name, c.name) ORDER BY 1`,
    rows: [
      { parent: "above", child: "new" },
      { parent: "new", child: "below" },
    ],
  },
  {
    title: "a link entity with a required column",
    graph: {
      $class: "JourneyWaypoint",
      arrivalDay: 9,
      journey: named("Journey", "new"),
      waypoint: named("Waypoint", "bay"),
    },
    sql: `SELECT w.name FROM journey_waypoint l JOIN journey j ON j.id = l.journey_id
      JOIN waypoint w ON w.id = l.waypoint_id WHERE j.name = 'new' AND l.arrival_day = 9`,
    rows: [{ name: "bay" }],
  },
  ...[
    { $class: "ProjectTechnology", project: named("Project", "new"), technology: named("Technology", "css") },
    { ...named("Project", "new"), technologies: [named("Technology", "css")] },
  ].map((graph) => ({
    title: `a link table with both an entity and a many-to-many, through ${graph.$class}`,
    graph,
    sql: `SELECT t.name FROM project_technology l JOIN project p ON p.id = l.project_id
      JOIN technology t ON t.id = l.technology_id WHERE p.name = 'new' AND l.created_at IS NOT NULL`,
    rows: [{ name: "css" }],
  })),
  {
    title: "a composite key that overlaps another",
    graph: {
      $class: "Delivery",
      orderAddress: {
        $class: "OrderAddress",
        addressKind: 7,
        street: "New Road",
        salesOrder: { $class: "SalesOrder" },
      },
    },
    sql: `SELECT a.street FROM delivery d JOIN sales_order o ON o.id = d.sales_order_id JOIN order_address a
      ON a.sales_order_id = d.sales_order_id AND a.address_kind = d.address_kind WHERE d.address_kind = 7`,
    rows: [{ street: "New Road" }],
  },
  {
    title: "a key to a unique column",
    graph: { $class: "Receivable", bank: { $class: "Bank", code: "NEW" } },
    sql: "SELECT b.code FROM receivable r JOIN bank b ON b.code = r.bank_code WHERE b.code = 'NEW'",
    rows: [{ code: "NEW" }],
  },
  {
    title: "a self reference",
    graph: { $class: "Category", parent: { $class: "Category" } },
    sql: "SELECT 'found' AS result FROM category c JOIN category p ON p.id = c.parent_id WHERE p.id > 3",
    rows: [{ result: "found" }],
  },
];
