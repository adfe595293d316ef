/** Every commit that was released, oldest first. Add one with each release. */
export const RELEASED_COMMITS = ['6bbf67983899ea95325de579f5322741a57655d3'];
