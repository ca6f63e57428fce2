// Catalog views with the names and types of Microsoft's reference, and the release that brought each column.
// Columns about storage, replication and encryption are left out, so a query that names one fails here.
// https://learn.microsoft.com/sql/relational-databases/system-catalog-views/object-catalog-views-transact-sql

export const productVersions = {
  2012: "11.0.7001.0",
  2014: "12.0.6024.0",
  2016: "13.0.6300.2",
  2017: "14.0.1000.169",
  2019: "15.0.2000.5",
  2022: "16.0.1000.6",
  2025: "17.0.1000.7",
  // The number of 2014, with the catalog of the newest release.
  azure: "12.0.2000.8",
};

export type Release = keyof typeof productVersions;

export const isSince = (release: Release, year: number) => release === "azure" || release >= year;

const objects = `name sysname, object_id int, principal_id int, schema_id int, parent_object_id int, type char(2),
  is_ms_shipped bit, is_published bit, is_schema_published bit`;

const columns = `object_id int, name sysname, column_id int, system_type_id tinyint, user_type_id int,
  max_length smallint, precision tinyint, scale tinyint, collation_name sysname, is_nullable bit,
  is_rowguidcol bit, is_identity bit, is_computed bit, is_filestream bit, is_xml_document bit,
  xml_collection_id int, default_object_id int, rule_object_id int, is_sparse bit, is_column_set bit,
  generated_always_type tinyint 2016, is_hidden bit 2016, is_masked bit 2016, graph_type int 2017,
  ledger_view_column_type int 2022, is_dropped_ledger_column bit 2022, vector_dimensions int 2025`;

const constraintState =
  "is_disabled bit, is_not_for_replication bit, is_not_trusted bit, is_system_named bit";

const views = {
  schemas: "name sysname, schema_id int, principal_id int",
  objects,
  tables: `${objects}, is_filetable bit, is_memory_optimized bit 2014, temporal_type tinyint 2016,
    history_table_id int 2016, is_external bit 2016, is_node bit 2017, is_edge bit 2017, ledger_type tinyint 2022,
    ledger_view_id int 2022, is_dropped_ledger_table bit 2022`,
  views: `${objects}, with_check_option bit, is_date_correlation_view bit, ledger_view_type tinyint 2022,
    is_dropped_ledger_view bit 2022`,
  columns,
  computed_columns: `${columns}, definition nvarchar(max), uses_database_collation bit, is_persisted bit`,
  types: `name sysname, system_type_id tinyint, user_type_id int, schema_id int, principal_id int,
    max_length smallint, precision tinyint, scale tinyint, collation_name sysname, is_nullable bit,
    is_user_defined bit, is_assembly_type bit, default_object_id int, rule_object_id int, is_table_type bit`,
  default_constraints: `${objects}, parent_column_id int, definition nvarchar(max), is_system_named bit`,
  check_constraints: `${objects}, ${constraintState}, parent_column_id int, definition nvarchar(max),
    uses_database_collation bit`,
  foreign_keys: `${objects}, ${constraintState}, referenced_object_id int, key_index_id int,
    delete_referential_action tinyint, update_referential_action tinyint`,
  foreign_key_columns: `constraint_object_id int, constraint_column_id int, parent_object_id int,
    parent_column_id int, referenced_object_id int, referenced_column_id int`,
  indexes: `object_id int, name sysname, index_id int, type tinyint, is_unique bit, ignore_dup_key bit,
    is_primary_key bit, is_unique_constraint bit, is_disabled bit, is_hypothetical bit, has_filter bit,
    filter_definition nvarchar(max)`,
  index_columns: `object_id int, index_id int, index_column_id int, column_id int, key_ordinal tinyint,
    partition_ordinal tinyint, is_descending_key bit, is_included_column bit`,
  extended_properties: "class tinyint, major_id int, minor_id int, name sysname, value sql_variant",
  triggers: `name sysname, object_id int, parent_class tinyint, parent_id int, type char(2), is_ms_shipped bit,
    is_disabled bit, is_not_for_replication bit, is_instead_of_trigger bit`,
  trigger_events: "object_id int, type int, is_first bit, is_last bit",
};

export type View = keyof typeof views;

export const viewNames = Object.keys(views) as View[];

/** The type of each column that the view has in this release. */
export function columnsOfView(view: View, release: Release) {
  const entries = views[view].split(",").map((entry) => entry.trim().split(" "));
  const present = entries.filter(([, , year]) => isSince(release, Number(year ?? 0)));
  return new Map(present.map(([name, type]) => [name!, type!]));
}

/** Numbers that are null where they do not apply. All others are 0 then. */
export const nullableNumbers = new Set([
  "principal_id",
  "graph_type",
  "history_table_id",
  "ledger_view_id",
  "ledger_view_column_type",
  "vector_dimensions",
]);
