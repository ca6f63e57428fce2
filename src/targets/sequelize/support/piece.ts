/** One declaration of the support file. */
export interface Piece {
  readonly source: string;
  /** The other pieces that it uses. */
  readonly needs?: readonly string[];
  /** What it imports from Sequelize. */
  readonly values?: readonly string[];
  readonly types?: readonly string[];
}
