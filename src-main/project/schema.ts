/** "GRTR", in the SQLite header: tells a project from any other database. */
export const APPLICATION_ID = 0x47525452;

/**
 * Entry N takes a project from format version N to N + 1; the version is SQLite's `user_version`.
 * A released entry never changes: add another.
 */
export const MIGRATIONS: readonly string[] = [
  `
  -- Values are JSON.
  CREATE TABLE properties (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;

  CREATE TABLE runs (
    id INTEGER PRIMARY KEY,
    finished_at TEXT NOT NULL,
    version TEXT NOT NULL,
    settings TEXT NOT NULL,
    offsets TEXT NOT NULL,
    timings TEXT NOT NULL,
    warnings TEXT NOT NULL
  ) STRICT;

  -- Rows never change: an edit adds a row, and label sets and the history point at rows.
  CREATE TABLE tracks (
    id INTEGER PRIMARY KEY,
    run INTEGER REFERENCES runs, -- NULL if a person made it, or it was imported
    start_time REAL NOT NULL,
    end_time REAL NOT NULL,
    box_count INTEGER NOT NULL,
    header TEXT NOT NULL,
    boxes BLOB NOT NULL -- little-endian float64, as in PackedTrack
  ) STRICT;

  CREATE TABLE members (
    label_set TEXT NOT NULL, -- working, reference, predictions, or generated-RUN
    name TEXT NOT NULL,
    track INTEGER NOT NULL REFERENCES tracks,
    PRIMARY KEY (label_set, name)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX members_by_track ON members (track);

  CREATE TABLE changes (
    id INTEGER PRIMARY KEY,
    label_set TEXT NOT NULL,
    description TEXT NOT NULL,
    made_at TEXT NOT NULL,
    run INTEGER REFERENCES runs, -- NULL if a person made it
    undone INTEGER NOT NULL DEFAULT 0,
    properties_before TEXT NOT NULL,
    properties_after TEXT NOT NULL
  ) STRICT;
  CREATE INDEX changes_by_state ON changes (undone, id);

  CREATE TABLE changed_tracks (
    change INTEGER NOT NULL REFERENCES changes ON DELETE CASCADE,
    name TEXT NOT NULL,
    track_before INTEGER REFERENCES tracks,
    track_after INTEGER REFERENCES tracks,
    PRIMARY KEY (change, name)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX changed_tracks_before ON changed_tracks (track_before);
  CREATE INDEX changed_tracks_after ON changed_tracks (track_after);
  `,
  // Tracks may now hold notes, attributes and signatures, which an older Gridtruth would drop or leave untrue.
  `
  ALTER TABLE changes ADD COLUMN author TEXT;
  -- 1 if it is undone and redone with the change before it.
  ALTER TABLE changes ADD COLUMN joined INTEGER NOT NULL DEFAULT 0;
  INSERT INTO properties VALUES ('scheme', '{"attributes":[],"styles":[]}');
  `,
];
