-- The seed shop, with columns for each role.
CREATE TABLE growers (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name VARCHAR(40) NOT NULL,
  password_hash VARCHAR(60) NOT NULL
);

CREATE TABLE seeds (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  grower_id INTEGER NOT NULL REFERENCES growers (id),
  name VARCHAR(40) NOT NULL,
  season VARCHAR(10) NOT NULL CHECK (season IN ('spring', 'summer', 'autumn')),
  days_to_harvest INTEGER,
  created_at DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
  updated_at DATETIME NOT NULL,
  deleted_at DATETIME,
  version INTEGER NOT NULL
);

INSERT INTO growers (name, password_hash) VALUES ('Hill Farm', 'not a real hash');
INSERT INTO seeds (grower_id, name, season, days_to_harvest, created_at, updated_at, version)
VALUES (1, 'Kale', 'autumn', 60, '2020-01-01 00:00:00', '2020-01-01 00:00:00', 1);
