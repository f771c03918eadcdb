// Walls in the robust formulation (ours): those of the mesh, and the closed parts of edges at banks. A node
// knows them by one vector, the sum of their areas times their outward normals, so a staircase acts as the
// line that it stands for.
#pragma once

#include "scheme/constants.hpp"
#include "scheme/method.hpp"

namespace shoal {

/// The term of m_i du_i/dt for a slip wall: it holds back the node's own flux, and leaves its velocity and
/// its entropy as they are.
template <class Real>
SHOAL_INLINE Conserved<Real> slip_wall_term(const Vec2<Real>& wall, const Vec2<Real>& velocity) {
  const Real held_back = dot(wall, velocity);
  return {held_back, held_back * velocity};
}

/// The rate of change of the discharge by which a wall reflects a wave. It acts only on as much of the flow
/// into the wall as changes the depth, so steady flow feels no drag, and it always destroys entropy. The wall
/// also takes up the false pull of gravity across it, `false_slope` times g. `deeper` is how far the greatest
/// bar depth exceeds the node's depth.
template <class Real>
SHOAL_INLINE Vec2<Real> wall_reflection(const Node<Real>& node, const Vec2<Real>& wall,
                                        const Real& inverse_mass, const Real& depth_rate, const Real& deeper,
                                        const Real& false_slope) {
  const Vec2<Real> normal = (1.0 / max(length(wall), Real(tiny_in<Real>))) * wall;
  const Real flow = inverse_mass * dot(wall, node.v);
  const Real share = positive_part(1.0 - (1 / robust::beach_taper) * deeper * node.inverse_depth);
  const Real most = share * min(abs(flow), abs(depth_rate)) + false_slope * node.celerity;
  return (0.0 - clamp(flow, 0.0 - most, most) * (abs(dot(normal, node.v)) + node.celerity)) * normal;
}

/// A uniform flow along a staircase runs into the wall at one node and out of it at the next. What of that
/// does not pile up passes between them, or the steps would shed waves of two cells and brake the flow.
template <class Real>
SHOAL_INLINE Real flow_along_wall(const Real& difference, const Real& piling) {
  return robust::wall_smoothing * (difference - clamp(difference, 0.0 - piling, piling));
}

/// The share of a node's water on which friction acts. Closed edges carry no surface slope, so a node at a
/// bank has only its `open_share` of the driving force, and with all of the friction it would run too slowly.
template <class Real>
SHOAL_INLINE Real friction_share(const Real& open_share) {
  return max(open_share, Real(robust::least_open_share));
}

/// The term of m_i dq_i/dt that stops water in a pit, or across a ditch, where the walls' normals cancel.
/// `weight` is the sum of 2 d_ij.
template <class Real>
SHOAL_INLINE Vec2<Real> confinement_term(const Vec2<Real>& discharge, const Real& open_share,
                                         const Real& weight) {
  return (0.0 -
          weight * positive_part(robust::confining_share - (1 / robust::least_open_share) * open_share)) *
         discharge;
}

}  // namespace shoal
