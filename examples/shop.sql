-- A small seed shop, with one relationship of each kind.
CREATE TABLE growers (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name VARCHAR(40) NOT NULL
);

CREATE TABLE grower_licences (
  grower_id INTEGER NOT NULL PRIMARY KEY,
  number VARCHAR(12) NOT NULL,
  CONSTRAINT fk_licence_grower FOREIGN KEY (grower_id) REFERENCES growers (id) ON DELETE CASCADE
);

CREATE TABLE seeds (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  grower_id INTEGER NOT NULL,
  name VARCHAR(40) NOT NULL,
  season VARCHAR(10) NOT NULL,
  days_to_harvest INTEGER,
  CONSTRAINT ck_seed_season CHECK (season IN ('spring', 'summer', 'autumn')),
  CONSTRAINT fk_seed_grower FOREIGN KEY (grower_id) REFERENCES growers (id)
);

CREATE TABLE soils (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name VARCHAR(20) NOT NULL
);

CREATE TABLE seed_soils (
  seed_id INTEGER NOT NULL,
  soil_id INTEGER NOT NULL,
  PRIMARY KEY (seed_id, soil_id),
  CONSTRAINT fk_seed_soil_seed FOREIGN KEY (seed_id) REFERENCES seeds (id) ON DELETE CASCADE,
  CONSTRAINT fk_seed_soil_soil FOREIGN KEY (soil_id) REFERENCES soils (id) ON DELETE CASCADE
);

INSERT INTO growers (name) VALUES ('Hill Farm'), ('River Nursery');
INSERT INTO grower_licences VALUES (1, 'HF-204');
INSERT INTO seeds (grower_id, name, season, days_to_harvest)
VALUES (1, 'Radish', 'spring', 25), (1, 'Kale', 'autumn', 60), (2, 'Sunflower', 'summer', NULL);
INSERT INTO soils (name) VALUES ('loam'), ('sand'), ('clay');
INSERT INTO seed_soils VALUES (1, 1), (1, 2), (2, 3), (3, 1);
