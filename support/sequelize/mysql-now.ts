/** `DataTypes.NOW` without the milliseconds that the column would drop, so that a new row's object is as stored. */
export function thisSecond(): Date {
  return new Date(Math.floor(Date.now() / 1000) * 1000);
}
