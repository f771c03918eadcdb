// The constants of the robust formulation. None depends on friction. docs/validation.md names the cases that
// set each.
#pragma once

namespace shoal::robust {

/// A node's water faces an edge down to this many of the other node's depths below the sill. On a continuous
/// slope that must be several, or sheet flow and moving shorelines would meet walls. At a true step it is
/// about what makes the pressure term obey Bernoulli's equation for flow onto a crest.
constexpr double opening_on_slopes = 10, opening_at_steps = 0.5;

/// A slope is continuous if, beyond its higher node, the bed goes on rising by this share of it: the choice
/// of the usual slope limiters.
constexpr double continuous_rise = 0.5;

/// Water is part of a film while it is less than this many times as deep as its neighbour. Central fluxes
/// cross some edges of a skewed mesh uphill, and sheet flow needs them.
constexpr double film_depth_ratio = 3;

/// The shares of the low-order diffusion in the time derivative, which become a dissipation of fourth order.
/// Less would let waves of two cells linger; more would brake narrow channels and wear vortices down.
constexpr double depth_dissipation = 0.2, velocity_dissipation = 0.1;

/// The consistent mass fades out as the thinner depth falls from 0.9 to this share of the bar depth, since
/// the time derivative has a kink at a shoreline.
constexpr double lumping_depth = 0.4;

/// The velocity bounds are relaxed by this share of their range, but at most by that of the celerity. Strict
/// bounds clip each extremum, which acts as a drag along a rough bank. Thin water keeps them.
constexpr double relaxation_of_range = 0.5, relaxation_of_celerity = 0.1;

/// A wall stops reflecting where a bar depth exceeds the node's depth by this share. That is a beach, at
/// whose last node the share is at least a half.
constexpr double beach_taper = 1.0 / 3;

/// The share of the difference between two nodes' flows into the wall that passes from one to the other. A
/// half evens them out.
constexpr double wall_smoothing = 0.5;

/// m_i / m_ij on a regular mesh, by which an edge tells how much water piles up at its nodes.
constexpr double node_mass_over_edge_mass = 6;

/// A node at one stair-shaped bank keeps at least this share of its edges open in the direction of the flow.
/// With less than the second share of that, its water is walled in.
constexpr double least_open_share = 0.5, confining_share = 0.5;

/// The surface slope is made exact for planes in full once this share of it is beyond the pressure term.
constexpr double film_share_of_slope = 0.25;

}  // namespace shoal::robust
