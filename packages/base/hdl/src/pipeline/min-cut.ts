interface Edge {
  readonly to: Vertex;
  spare: number;
  back: Edge;
}

export class Vertex {
  readonly edges: Edge[] = [];

  connect(to: Vertex, capacity: number): void {
    const edge = { to, spare: capacity } as Edge;
    edge.back = { to: this, spare: 0, back: edge };
    this.edges.push(edge);
    to.edges.push(edge.back);
  }
}

/** How many edges with room to spare lie between each vertex and `sink`. */
function distancesTo(sink: Vertex): Map<Vertex, number> {
  const distances = new Map([[sink, 0]]);
  for (const [vertex, distance] of distances) {
    for (const { to, back } of vertex.edges) {
      if (back.spare > 0 && !distances.has(to)) distances.set(to, distance + 1);
    }
  }
  return distances;
}

/** The vertices on the sink's side of a cheapest cut, as few as can be. It is Dinic's algorithm. */
export function sinkSide(source: Vertex, sink: Vertex): ReadonlySet<Vertex> {
  for (;;) {
    const distances = distancesTo(sink);
    if (!distances.has(source)) return new Set(distances.keys());

    const push = (vertex: Vertex, offered: number): number => {
      if (vertex === sink) return offered;
      const nearer = distances.get(vertex)! - 1;
      let sent = 0;
      for (const edge of vertex.edges) {
        if (edge.spare === 0 || distances.get(edge.to) !== nearer) continue;
        const flow = push(edge.to, Math.min(offered - sent, edge.spare));
        edge.spare -= flow;
        edge.back.spare += flow;
        sent += flow;
        if (sent === offered) return sent;
      }
      // Nothing more gets through it in this round.
      distances.delete(vertex);
      return sent;
    };
    push(source, Infinity);
  }
}
