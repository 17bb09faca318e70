const linkSource = { layer: 'link', direction: 'source' };
const phySink = { layer: 'phy', direction: 'sink' };
const phySource = { layer: 'phy', direction: 'source' };
const linkSink = { layer: 'link', direction: 'sink' };
export const roles = { linkSource, phySink, phySource, linkSink };

export const nameOf = ({ layer, direction }) => `${layer} ${direction}`;
export const withNames = (list) => list.map((role) => [nameOf(role), role]);
