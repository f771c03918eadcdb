/* Shoal: an embeddable shallow water solver.
 *
 * - Every call but `shoal_last_error` returns `SHOAL_OK` or another status. A refused call changes nothing; a
 *   failed step leaves the last good state.
 * - On a parallel model, calls are collective unless marked "Local", and all ranks give the same names and
 *   values unless a call says otherwise. An error on one rank is returned by all. The one exception is a NULL
 *   or dead handle, through which no other rank can be reached.
 * - Units are SI. In 1D, volumes are in m2 and discharges in m2/s.
 * - Places are metres on the model's plane, as in the fields "x" and "y", even if the mesh came in degrees,
 * and vectors lie along its axes. With the option "places" set to "mesh", places are in the mesh's own
 *   coordinates, and vectors point east and north.
 * - Arrays are copied and come with their length; an empty array may be NULL.
 * - A node's id is its 0-based position in the host's arrays or the mesh file. Field arrays hold this rank's
 *   owned nodes by ascending id.
 * - Text is returned in the caller's buffer of `size` bytes, with its final 0; too small a buffer is refused.
 * - Any thread may call; the library runs one call at a time. A host that starts MPI and calls from several
 *   threads asks for `MPI_THREAD_SERIALIZED` or more, and keeps its collective calls in one order on all
 *   ranks.
 */
#ifndef SHOAL_SHOAL_H
#define SHOAL_SHOAL_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Types ---- */

/** What a call returns. */
enum shoal_status {
  SHOAL_OK = 0,
  SHOAL_ERROR_ARGUMENT = 1, /* NULL, a dead handle, a wrong length or a value out of range */
  SHOAL_ERROR_NAME = 2,     /* an unknown name; the message lists the valid ones */
  SHOAL_ERROR_ORDER = 3,    /* the call needs another one first, or comes too late */
  SHOAL_ERROR_MESH = 4,     /* the nodes and cells make no valid mesh */
  SHOAL_ERROR_FILE = 5,     /* a file is missing, damaged or cannot be written */
  SHOAL_ERROR_STEP = 6,     /* stepping failed; the message gives the place and time */
  SHOAL_CANCELLED = 7,      /* the progress callback stopped the run, after a whole step */
  SHOAL_ERROR_MEMORY = 8,   /* out of memory */
  SHOAL_ERROR_INTERNAL = 9  /* MPI, PETSc or Shoal itself failed */
};

/** Options, a mesh and the water on it. */
typedef struct shoal_model shoal_model;
/** A remapping between the nodes and a host's own places. */
typedef struct shoal_view shoal_view;
/** A model's state, kept in memory. */
typedef struct shoal_snapshot shoal_snapshot;
/** A file of records in time. */
typedef struct shoal_output shoal_output;

/* ---- Models ---- */

/** Local. The version of the library that is loaded.
 * @param major,minor,patch Receive its three numbers. */
int shoal_version(int* major, int* minor, int* patch);

/** Local. Returns the message of this thread's latest failed call, which is valid until its next one. */
const char* shoal_last_error(void);

/** Creates a model on this process alone. MPI and PETSc are started if the host has not started them.
 * @param model Receives the model. */
int shoal_create(shoal_model** model);

/** Creates a model on the ranks of a communicator, of which it uses its own duplicate.
 * @param fortran_comm An intracommunicator, given as `MPI_Comm_c2f(comm)`.
 * @param model Receives the model. */
int shoal_create_parallel(int fortran_comm, shoal_model** model);

/** Frees a model with its views, snapshots and outputs.
 * @param model The address of the handle, which becomes NULL. It may be NULL already. */
int shoal_destroy(shoal_model** model);

/* ---- Options, lists and notes ---- */

/** Sets an option, at any time between steps. Those that describe the mesh's coordinates come before it.
 * @param model The model.
 * @param key A name from the list "options".
 * @param value As text; a number has a decimal point in any locale. */
int shoal_set_option(shoal_model* model, const char* key, const char* value);

/** Local. Reads the value in force, which may be a default that depends on other options.
 * @param model The model.
 * @param key A name from the list "options".
 * @param size The room in `value`, in bytes.
 * @param value Receives the text. */
int shoal_get_option(const shoal_model* model, const char* key, int64_t size, char* value);

/** Local. The length of a list, which is the same on all ranks.
 *
 * | List | Holds |
 * | --- | --- |
 * | fields, scalars, options, boundary_kinds, culvert_inlets | The names that the library knows |
 * | boundaries, sources, structures, sections | The names in this model, in the order in which they came |
 * | point_sets, point_quantities | The sets of points in this model, and what each point has |
 * | budget_terms | The terms of the mass balance; each has the scalar NAME_volume |
 * | notes | What the library has assumed, skipped or adapted, for the host to show |
 *
 * Reading a mesh, loading a checkpoint and resuming an output may add notes. Each is listed once, the oldest
 * first, stays for the model's life, and fits in 1000 bytes.
 * @param model The model.
 * @param list The name of the list.
 * @param n Receives the length. */
int shoal_list_count(const shoal_model* model, const char* list, int64_t* n);

/** Local. Reads one entry of a list.
 * @param model The model.
 * @param list As for `shoal_list_count`.
 * @param index The entry's position, from 0.
 * @param size The room in `name`, in bytes.
 * @param name Receives the name or the note. */
int shoal_list_name(const shoal_model* model, const char* list, int64_t index, int64_t size, char* name);

/** Local. Reads what the library knows of an entry of a list.
 *
 * | List | Attribute | Value |
 * | --- | --- | --- |
 * | fields, scalars, options, point_quantities | units | Such as "m s-1" |
 * | Those, boundary_kinds, culvert_inlets, budget_terms | description | A few words |
 * | fields, point_quantities | settable | "true" or "false" |
 * | boundaries | kind | That of its condition |
 * | boundaries | open | "true" if the mesh file marks it as an open boundary, else "false" |
 * | structures | kind | "weir", "culvert" or "pump" |
 * | budget_terms | sign | "1" for a gain, "-1" for a loss |
 * | budget_terms | parts | "boundaries" or "sources" if that list's members share the term, else "" |
 *
 * @param model The model.
 * @param list,name The list, and the entry in it.
 * @param attribute One from the table.
 * @param size The room in `value`, in bytes.
 * @param value Receives the text. */
int shoal_list_attribute(const shoal_model* model, const char* list, const char* name, const char* attribute,
                         int64_t size, char* value);

/* ---- The mesh ---- */

/** Gives the model its mesh, once, and partitions it. Rank 0's arguments are read.
 * @param model The model.
 * @param n_nodes The length of `x` and `y`.
 * @param x,y The nodes' coordinates. `y` is NULL in 1D.
 * @param n_cells The number of cells.
 * @param nodes_per_cell 2 for lines, 3 for triangles, 4 for convex quadrilaterals or a mix.
 * @param cell_nodes The node ids of one cell after the other, turning either way. -1 pads a triangle among
 * quadrilaterals. */
int shoal_set_mesh(shoal_model* model, int64_t n_nodes, const double* x, const double* y, int64_t n_cells,
                   int nodes_per_cell, const int64_t* cell_nodes);

/** Gives the model its mesh, once, in parts. Together the ranks list every id from 0 up, and each cell once.
 * A node belongs to the lowest rank that lists it, unless the option `partitioner` is set.
 * @param model The model.
 * @param n_nodes The length of `ids`, `x` and `y` on this rank.
 * @param ids,x,y This rank's nodes. `y` is NULL in 1D.
 * @param n_cells The number of this rank's cells.
 * @param nodes_per_cell,cell_nodes As for `shoal_set_mesh`, with ids that any rank may have listed. */
int shoal_set_mesh_part(shoal_model* model, int64_t n_nodes, const int64_t* ids, const double* x,
                        const double* y, int64_t n_cells, int nodes_per_cell, const int64_t* cell_nodes);

/** Gives the model its mesh, once, from a file, with its bed and named boundaries. It may add notes.
 * @param model The model.
 * @param path A Gmsh, UGRID, 2dm, ADCIRC or Selafin file, which rank 0 reads. */
int shoal_read_mesh(shoal_model* model, const char* path);

/** Moves nodes between the ranks, so that all get the same weight, at any time between steps. No result
 * changes, and views, snapshots and outputs go on. This rank's nodes, and so its field arrays, do change.
 * @param model The model.
 * @param n The length of `weights`, from `shoal_node_count`.
 * @param weights The cost of each node that this rank owns now; finite and not negative. */
int shoal_repartition(shoal_model* model, int64_t n, const double* weights);

/** Local. The size of the whole mesh.
 * @param model The model.
 * @param n_nodes,n_cells Receive the counts over all ranks.
 * @param nodes_per_cell Receives 2, 3 or 4. */
int shoal_mesh_size(const shoal_model* model, int64_t* n_nodes, int64_t* n_cells, int* nodes_per_cell);

/** Local. The number of nodes that this rank owns, which is the length of its field arrays.
 * @param model The model.
 * @param n_owned Receives the count, which may be 0. */
int shoal_node_count(const shoal_model* model, int64_t* n_owned);

/** Local. The nodes that this rank owns.
 * @param model The model.
 * @param n The length of `ids`, from `shoal_node_count`.
 * @param ids Receives their ids, ascending. */
int shoal_node_ids(const shoal_model* model, int64_t n, int64_t* ids);

/** Local. The number of cells that this rank owns. Each cell has one owner.
 * @param model The model.
 * @param n_owned Receives the count. */
int shoal_cell_count(const shoal_model* model, int64_t* n_owned);

/** Local. The cells that this rank owns, in mesh order.
 * @param model The model.
 * @param n The length of `cell_nodes`: the count from `shoal_cell_count` times the nodes per cell.
 * @param cell_nodes Receives each cell's node ids, anticlockwise from the lowest, padded with -1. */
int shoal_cell_nodes(const shoal_model* model, int64_t n, int64_t* cell_nodes);

/* ---- Boundaries ---- */

/** Names the edges of the mesh's outline whose nodes are all listed. Edges with no condition are walls. An
 * edge with several names follows the condition that was set last.
 * @param model The model.
 * @param name A new name, or one that is to have other edges and keep its condition and volume.
 * @param n The length of `ids` on this rank.
 * @param ids Any rank may list any node. Those inside the mesh are ignored. */
int shoal_name_boundary(shoal_model* model, const char* name, int64_t n, const int64_t* ids);

/** Local. The number of nodes of a boundary, whoever owns them.
 * @param model The model.
 * @param name The boundary.
 * @param n Receives the count. */
int shoal_boundary_node_count(const shoal_model* model, const char* name, int64_t* n);

/** Local. All nodes of a boundary, whoever owns them.
 * @param model The model.
 * @param name The boundary.
 * @param n The length of `ids`, from `shoal_boundary_node_count`.
 * @param ids Receives their ids, ascending. */
int shoal_boundary_node_ids(const shoal_model* model, const char* name, int64_t n, int64_t* ids);

/** Gives a boundary a condition with constant values.
 *
 * | Kind | Values |
 * | --- | --- |
 * | wall | None |
 * | outflow | None; it lets water out, never in |
 * | state | Depth, discharge in x and discharge in y of the water outside |
 * | wave | Surface of the incoming wave, and the still-water level; outgoing waves pass |
 * | surface | Water level |
 * | discharge | Total inflow, m3/s |
 * | normal_depth | Slope of the channel beyond; it needs bed friction |
 * | rating_curve | Pairs of water level and total outflow, both rising |
 * | tide | Mean level, then amplitude, period and phase lag (degrees) of each constituent |
 * | normal_discharge | Inflow for each metre of the boundary, m2/s |
 * | flather | Water level and inflow for each metre of the sea outside; outgoing waves pass |
 *
 * @param model The model.
 * @param name The boundary.
 * @param kind One from the table.
 * @param n_values The length of `values`.
 * @param values Those that the kind takes. */
int shoal_set_boundary(shoal_model* model, const char* name, const char* kind, int n_values,
                       const double* values);

/** Gives a boundary a condition whose values are piecewise linear in time. An advance beyond the first or
 * last time is refused.
 * @param model The model.
 * @param name,kind As for `shoal_set_boundary`.
 * @param n_times The length of `times`.
 * @param times Rising, on the model's clock.
 * @param n_values The length of `values`.
 * @param values One row of the kind's values for each time. */
int shoal_set_boundary_series(shoal_model* model, const char* name, const char* kind, int64_t n_times,
                              const double* times, int64_t n_values, const double* values);

/** Gives a boundary a condition whose values differ from node to node.
 * @param model The model.
 * @param name,kind As for `shoal_set_boundary`, but not discharge or rating_curve, which hold for the whole.
 * @param n_ids The length of `ids` on this rank.
 * @param ids Any rank may give any node; together they give all of the boundary's.
 * @param n_values The length of `values` on this rank.
 * @param values One row of the kind's values for each id. */
int shoal_set_boundary_nodes(shoal_model* model, const char* name, const char* kind, int64_t n_ids,
                             const int64_t* ids, int64_t n_values, const double* values);

/** Gives a boundary a condition whose values differ from node to node, and are piecewise linear in time.
 * @param model The model.
 * @param name,kind As for `shoal_set_boundary_nodes`.
 * @param n_times,times As for `shoal_set_boundary_series`.
 * @param n_ids,ids As for `shoal_set_boundary_nodes`.
 * @param n_values The length of `values` on this rank.
 * @param values For one time after the other, one row of the kind's values for each id. */
int shoal_set_boundary_node_series(shoal_model* model, const char* name, const char* kind, int64_t n_times,
                                   const double* times, int64_t n_ids, const int64_t* ids, int64_t n_values,
                                   const double* values);

/** Lets a boundary's values run from what they are now to new ones at a later time, and then hold. This is
 * how a nesting host avoids the false currents that a jump sets off.
 * @param model The model.
 * @param name A boundary whose condition has values, and is no tide or rating curve. It keeps its kind.
 * @param shape "linear", or "smooth" for a cubic that goes on from the last such ramp without a bend. Use
 * that for the level of a tide.
 * @param time The end of the ramp, on the model's clock.
 * @param n_ids,ids As for `shoal_set_boundary_nodes`. If no rank gives any, the values are for the whole.
 * @param n_values The length of `values` on this rank.
 * @param values One row of the kind's values for each id, or else a single row. */
int shoal_ramp_boundary(shoal_model* model, const char* name, const char* shape, double time, int64_t n_ids,
                        const int64_t* ids, int64_t n_values, const double* values);

/** Gives a boundary a tide of named constituents. Their astronomical arguments and nodal factors follow the
 * date, which is the option "time_origin" plus the model's time.
 * @param model The model.
 * @param name The boundary.
 * @param constituents Names with commas between, such as "M2,S2,K1". A number is a plain period in seconds.
 * @param n_times,times As for `shoal_set_boundary_series`; none for constant values.
 * @param n_ids,ids As for `shoal_ramp_boundary`.
 * @param n_values The length of `values` on this rank.
 * @param values Rows as for `shoal_set_boundary_node_series`: the mean level, then the amplitude and the
 * Greenwich phase lag (degrees) of each constituent. */
int shoal_set_tide(shoal_model* model, const char* name, const char* constituents, int64_t n_times,
                   const double* times, int64_t n_ids, const int64_t* ids, int64_t n_values,
                   const double* values);

/** Lets the amplitudes of a boundary's tide, and of any that it gets later, grow from 0 as half a cosine.
 * @param model The model.
 * @param name The boundary.
 * @param start On the model's clock.
 * @param duration In seconds; 0 for no ramp. */
int shoal_set_tide_ramp(shoal_model* model, const char* name, double start, double duration);

/** Lets the sea outside a boundary rise where the field "air_pressure" is low, by about 1 cm for each hPa.
 * It holds for any condition that gives a level or a depth, once that field has been set.
 * @param model The model.
 * @param name The boundary.
 * @param on 0 switches it off again.
 * @param reference_pressure That at which the sea has the condition's level, such as 101325 Pa. */
int shoal_set_inverted_barometer(shoal_model* model, const char* name, int on, double reference_pressure);

/** The net inflow through all edges of a boundary, whichever condition they follow.
 * @param model The model.
 * @param name The boundary.
 * @param rate Receives the mean over the last step, m3/s.
 * @param volume Receives the accumulated volume, m3. */
int shoal_get_boundary_flow(shoal_model* model, const char* name, double* rate, double* volume);

/** The net inflow through those edges of a boundary that followed its own condition. Even where names
 * overlap, these flows add up to the model's inflow less its outflow.
 * @param model The model.
 * @param name The boundary.
 * @param rate,volume As for `shoal_get_boundary_flow`. */
int shoal_get_condition_flow(shoal_model* model, const char* name, double* rate, double* volume);

/* ---- Point sources ---- */

/** Adds or replaces a source or sink. It acts on the low ground that is connected to its place, never on a
 * wall or behind one, and follows any later change of the bed.
 * @param model The model.
 * @param name A new name, or that of a source which keeps its accumulated volume.
 * @param x,y Its place on the mesh, in metres on the plane unless the option "places" is "mesh". `y` is
 * ignored in 1D.
 * @param radius How far it may spread, m. With 0, a source spreads over the cells around the nearest node,
 * and a sink draws from one node.
 * @param discharge In m3/s. A negative one makes a sink, which takes only the water that is there. */
int shoal_set_source(shoal_model* model, const char* name, double x, double y, double radius,
                     double discharge);

/** Adds or replaces a source or sink with a piecewise linear hydrograph. An advance beyond its first or last
 * time is refused.
 * @param model The model.
 * @param name,x,y,radius As for `shoal_set_source`.
 * @param n_times The length of `times` and `discharges`.
 * @param times Rising, on the model's clock.
 * @param discharges In m3/s, of either sign. */
int shoal_set_source_series(shoal_model* model, const char* name, double x, double y, double radius,
                            int64_t n_times, const double* times, const double* discharges);

/** Adds or replaces a source or sink along a line across a stream. It spreads over the line's low ground as
 * the flow would, by the depth to the power 5/3.
 * @param model The model.
 * @param name As for `shoal_set_source`.
 * @param n,x,y As for `shoal_set_weir`.
 * @param n_times The length of `times`, or 0 for a constant discharge.
 * @param times Rising, on the model's clock.
 * @param n_discharges The length of `discharges`: `n_times`, or 1 for a constant one.
 * @param discharges The total along the line, m3/s, of either sign. */
int shoal_set_line_source(shoal_model* model, const char* name, int64_t n, const double* x, const double* y,
                          int64_t n_times, const double* times, int64_t n_discharges,
                          const double* discharges);

/** What a source has really given; negative for what a sink has taken.
 * @param model The model.
 * @param name The source.
 * @param rate Receives the mean over the last step, m3/s.
 * @param volume Receives the accumulated volume, m3. */
int shoal_get_source_flow(shoal_model* model, const char* name, double* rate, double* volume);

/* ---- Sets of points ---- */

/** Names a set of points at which the host trades water, such as a sewer's manholes. Each spreads its flow as
 * a point source does, and moves none until `shoal_set_points` gives it a discharge or an opening.
 * @param model The model.
 * @param name A new name, or that of a set whose points keep their values and volumes if they are given
 * again.
 * @param n The length of `x`, `y` and `radii` on this rank. Any rank may give any points, or none.
 * @param x,y Their places, all on the mesh, in metres on the plane unless the option "places" is "mesh". `y`
 * is NULL in 1D.
 * @param radii As for `shoal_set_source`; NULL for 0. */
int shoal_name_points(shoal_model* model, const char* name, int64_t n, const double* x, const double* y,
                      const double* radii);

/** Local. The number of a set's points that this rank gave. Of a set that only a checkpoint has brought, rank
 * 0 has all, in the order of the ranks that gave them.
 * @param model The model.
 * @param name The set.
 * @param n Receives the count. */
int shoal_point_count(const shoal_model* model, const char* name, int64_t* n);

/** Sets a quantity at this rank's points of a set.
 * @param model The model.
 * @param name The set.
 * @param quantity A settable one from the list "point_quantities", such as "discharge" or "head".
 * @param n The length of `values`, from `shoal_point_count`.
 * @param values One for each point, in the order in which this rank gave them. */
int shoal_set_points(shoal_model* model, const char* name, const char* quantity, int64_t n,
                     const double* values);

/** Reads a quantity at this rank's points of a set.
 * @param model The model.
 * @param name The set.
 * @param quantity One from the list "point_quantities", such as "volume" or "surface".
 * @param n The length of `values`, from `shoal_point_count`.
 * @param values Receives one for each point, in the order in which this rank gave them. */
int shoal_get_points(shoal_model* model, const char* name, const char* quantity, int64_t n, double* values);

/* ---- Structures and sections ---- */

/** Adds or replaces a weir, levee or wall along a line. It is watertight below its crest. Its flow counts
 * from the line's left to its right, and where two weirs cross one edge of the mesh, the one added later
 * holds.
 * @param model The model.
 * @param name A new name, or that of a structure which keeps its accumulated volume.
 * @param n The length of `x` and `y`: at least 2, or 1 in 1D.
 * @param x,y The line's points, in the coordinates of the fields "x" and "y". `y` is NULL in 1D.
 * @param n_crests The length of `crests`: 1 or `n`.
 * @param crests The crest's level for the whole line, or at each point.
 * @param coefficient C in the free flow per metre, C H^1.5. 0 gives that of the ideal broad crest, 1.705. */
int shoal_set_weir(shoal_model* model, const char* name, int64_t n, const double* x, const double* y,
                   int64_t n_crests, const double* crests, double coefficient);

/** Adds or replaces a weir whose crest is piecewise linear in time, such as a gate or a breach. An advance
 * beyond its first or last time is refused.
 * @param model The model.
 * @param name,n,x,y,coefficient As for `shoal_set_weir`.
 * @param n_times The length of `times`.
 * @param times Rising, on the model's clock.
 * @param n_crests The length of `crests`.
 * @param crests For each time, a row of 1 or `n` levels. */
int shoal_set_weir_series(shoal_model* model, const char* name, int64_t n, const double* x, const double* y,
                          int64_t n_times, const double* times, int64_t n_crests, const double* crests,
                          double coefficient);

/** Adds or replaces a culvert, whose flow counts from the first point of its line to the last.
 *
 * | Setting | Value |
 * | --- | --- |
 * | diameter, or width and height | Of a pipe or a box |
 * | inlet | One from the list "culvert_inlets"; by default square_edge or box_headwall |
 * | inlet_invert, outlet_invert | The levels of its floor; by default the bed there |
 * | length | By default the line's |
 * | manning, entrance_loss | By default those of the inlet's kind |
 * | barrels | How many lie side by side; by default 1 |
 * | flap | "true" lets no water flow back |
 *
 * @param model The model.
 * @param name As for `shoal_set_weir`.
 * @param n The length of `x` and `y`; at least 2.
 * @param x,y The line's points. Its ends lie on the mesh. `y` is NULL in 1D.
 * @param settings Such as "width=2 height=1.5 flap=true". */
int shoal_set_culvert(shoal_model* model, const char* name, int64_t n, const double* x, const double* y,
                      const char* settings);

/** Adds or replaces a pump, which takes only the water that is there.
 *
 * | Setting | Value |
 * | --- | --- |
 * | discharge | While it runs, m3/s |
 * | start_level, stop_level | Of the water at the intake; without them it always runs |
 *
 * @param model The model.
 * @param name As for `shoal_set_weir`. A pump that is replaced goes on running.
 * @param n The length of `x` and `y`.
 * @param x,y A line from the intake to the outlet, or the intake alone for water that leaves the model.
 * @param settings Such as "discharge=0.5 start_level=1.2 stop_level=0.8". */
int shoal_set_pump(shoal_model* model, const char* name, int64_t n, const double* x, const double* y,
                   const char* settings);

/** Takes a structure away. A barrier from the mesh file becomes a wall.
 * @param model The model.
 * @param name The structure. */
int shoal_remove_structure(shoal_model* model, const char* name);

/** What has passed a structure.
 * @param model The model.
 * @param name The structure.
 * @param rate Receives the mean over the last step, m3/s.
 * @param volume Receives the accumulated volume, m3. */
int shoal_get_structure_flow(shoal_model* model, const char* name, double* rate, double* volume);

/** Sets the crests of the ground between nodes, in place of any earlier ones. No water passes an edge below
 * its crest. They stay when the bed changes, and a weir takes the place of those that it crosses.
 * @param model The model.
 * @param n The length of the arrays on this rank.
 * @param from_ids,to_ids The nodes of each edge. Any rank may give any edge.
 * @param levels A level for each edge; of several for one edge, the highest holds. */
int shoal_set_crests(shoal_model* model, int64_t n, const int64_t* from_ids, const int64_t* to_ids,
                     const double* levels);

/** Adds or moves a section, which measures the water that crosses a line from its left to its right, or in 1D
 * towards greater x. It counts the fluxes that the steps apply, and structures that cross the line.
 * @param model The model.
 * @param name A new name, or that of a section which keeps its accumulated volume.
 * @param n,x,y As for `shoal_set_weir`. */
int shoal_set_section(shoal_model* model, const char* name, int64_t n, const double* x, const double* y);

/** What has crossed a section.
 * @param model The model.
 * @param name The section.
 * @param rate,volume As for `shoal_get_structure_flow`. */
int shoal_get_section_flow(shoal_model* model, const char* name, double* rate, double* volume);

/* ---- Fields and scalars ---- */

/** Sets a field, at any time between steps. Set the bed before the surface, and the depth before a velocity.
 * @param model The model.
 * @param name A settable one from the list "fields".
 * @param n The length of `values`, from `shoal_node_count`.
 * @param values One finite value for each node that this rank owns. */
int shoal_set_field(shoal_model* model, const char* name, int64_t n, const double* values);

/** Reads a field.
 * @param model The model.
 * @param name One from the list "fields".
 * @param n The length of `values`, from `shoal_node_count`.
 * @param values Receives one value for each node that this rank owns. */
int shoal_get_field(shoal_model* model, const char* name, int64_t n, double* values);

/** Reads the clock, an integral over the mesh, or a term of the mass balance.
 * @param model The model.
 * @param name One from the list "scalars".
 * @param value Receives it, bitwise the same on all ranks and, unless it describes the partition, for any
 * number of them. */
int shoal_get_scalar(shoal_model* model, const char* name, double* value);

/* ---- Time ---- */

/** Sets the clock, which starts at 0. Nothing else changes.
 * @param model The model.
 * @param time In seconds. */
int shoal_set_time(shoal_model* model, double time);

/** Takes one step, of the length that the CFL condition and the options allow.
 * @param model The model. */
int shoal_step(shoal_model* model);

/** Steps until a time, and lands on it exactly.
 * @param model The model.
 * @param time In seconds; not before the model's. */
int shoal_advance_to(shoal_model* model, double time);

/** Steps towards a steady state. Running out of steps is no error: compare the residual with the tolerance.
 * @param model The model.
 * @param tolerance The residual at which to stop.
 * @param max_steps The most steps to take; at least 1.
 * @param residual Receives the largest rate of change of depth or discharge in the last step. */
int shoal_advance_to_steady(shoal_model* model, double tolerance, int64_t max_steps, double* residual);

/** A callback, made on its own rank after each step of an advance. It may read the model, not change it. A
 * result other than 0, on any rank, ends the advance with `SHOAL_CANCELLED`.
 * @param time The model's time.
 * @param context What `shoal_set_progress` was given. */
typedef int (*shoal_progress)(double time, void* context);

/** Sets this rank's progress callback.
 * @param model The model.
 * @param callback NULL for none on this rank.
 * @param context Passed on to the callback. */
int shoal_set_progress(shoal_model* model, shoal_progress callback, void* context);

/* ---- Views ---- */

/** Builds a view of nodes. In all views each rank gives its own places, anywhere on the mesh, or none.
 * @param model The model.
 * @param n The length of `ids`.
 * @param ids In any order. If one is repeated, counting all ranks, the view can only be read.
 * @param view Receives the view. */
int shoal_view_nodes(shoal_model* model, int64_t n, const int64_t* ids, shoal_view** view);

/** Builds a view of points, which reads the finite element interpolant and cannot be set.
 * @param model The model.
 * @param n The length of `x` and `y`.
 * @param x,y The points, in metres on the plane unless the option "places" is "mesh". `y` is NULL in 1D.
 * @param view Receives the view. */
int shoal_view_points(shoal_model* model, int64_t n, const double* x, const double* y, shoal_view** view);

/** Builds a view of the cells of a regular grid, with conservative remapping both ways.
 * @param model The model.
 * @param x0,y0 The outer corner of the first cell: the grid's lower left one if `dx` and `dy` are positive.
 * Like the sizes, it is in metres on the plane unless the option "places" is "mesh".
 * @param dx,dy The size of a cell. With a negative `dy` the rows run south, and with a negative `dx` west.
 * @param nx,ny The numbers of cells; x runs fastest. In 1D `ny` is 1, and `y0` and `dy` are ignored.
 * @param view Receives the view. */
int shoal_view_grid(shoal_model* model, double x0, double y0, double dx, double dy, int64_t nx, int64_t ny,
                    shoal_view** view);

/** Builds a view of simple polygons on a 2D mesh, with conservative remapping both ways.
 * @param model The model.
 * @param n The number of polygons, and the length of `corner_counts`.
 * @param corner_counts How many of the corners each polygon has.
 * @param n_corners The length of `x` and `y`.
 * @param x,y The corners of one polygon after the other, turning either way, in metres on the plane unless
 * the option "places" is "mesh".
 * @param view Receives the view. */
int shoal_view_polygons(shoal_model* model, int64_t n, const int64_t* corner_counts, int64_t n_corners,
                        const double* x, const double* y, shoal_view** view);

/** Local. How much of each place the mesh covers.
 * @param view The view.
 * @param n The number of its places on this rank.
 * @param fractions Receives a fraction for each: 1 or 0 for a node or point. */
int shoal_view_coverage(const shoal_view* view, int64_t n, double* fractions);

/** Reads a field at the view's places.
 * @param view The view.
 * @param field One from the list "fields". For a gauge's level, read "water_level".
 * @param n The number of its places on this rank.
 * @param values Receives a value for each. Those of places outside the mesh stay as they are. */
int shoal_view_get(shoal_view* view, const char* field, int64_t n, double* values);

/** Sets a field under the view's places, which must not overlap. Other nodes keep their values.
 * @param view The view.
 * @param field A settable one from the list "fields".
 * @param n The number of its places on this rank.
 * @param values A value for each. Those of places outside the mesh are ignored. */
int shoal_view_set(shoal_view* view, const char* field, int64_t n, const double* values);

/** Frees a view. It dies with its model at the latest.
 * @param view The address of the handle, which becomes NULL. */
int shoal_view_destroy(shoal_view** view);

/* ---- Snapshots and checkpoints ---- */

/** Copies the time, fields, options, boundaries, sources, structures and mass balance to memory.
 * @param model The model.
 * @param snapshot Receives the snapshot. */
int shoal_snapshot_create(shoal_model* model, shoal_snapshot** snapshot);

/** Takes the snapshot's model back to that state. The same calls then give bitwise the same results.
 * @param snapshot The snapshot, which can be restored any number of times. */
int shoal_snapshot_restore(shoal_snapshot* snapshot);

/** Frees a snapshot. It dies with its model at the latest.
 * @param snapshot The address of the handle, which becomes NULL. */
int shoal_snapshot_destroy(shoal_snapshot** snapshot);

/** Saves what a snapshot holds to a file. A failed or interrupted save leaves an earlier file whole.
 * @param model The model.
 * @param path On a file system that all ranks share. */
int shoal_save_checkpoint(shoal_model* model, const char* path);

/** Loads a checkpoint, on any number of ranks. On the same mesh the run goes on bitwise as it would have. If
 * the mesh is now placed or scaled differently, it is loaded node for node, with a note.
 * @param model A model with the same nodes and cells.
 * @param path On a file system that all ranks share. */
int shoal_load_checkpoint(shoal_model* model, const char* path);

/* ---- Output files ---- */

/** Opens a file of fields on the mesh.
 * @param model The model.
 * @param path Ends in .nc for UGRID netCDF, or in .pvd for a VTK collection.
 * @param fields Names with commas between, such as "depth,surface".
 * @param resume With 0 the file starts anew. Otherwise an existing one keeps its records up to the model's
 * time, and goes on from there.
 * @param output Receives the output. */
int shoal_output_fields(shoal_model* model, const char* path, const char* fields, int resume,
                        shoal_output** output);

/** Opens a CSV file of fields at named points. A gauge's "surface" is read as "water_level", from wet nodes
 * alone. Rank 0's gauges are used.
 * @param model The model.
 * @param path The file.
 * @param fields,resume As for `shoal_output_fields`.
 * @param n The length of `names`, `x` and `y`; at least 1.
 * @param names A different name for each gauge.
 * @param x,y Their places, all on the mesh, in metres on the plane unless the option "places" is "mesh". `y`
 * is NULL in 1D.
 * @param output Receives the output. */
int shoal_output_gauges(shoal_model* model, const char* path, const char* fields, int64_t n,
                        const char* const* names, const double* x, const double* y, int resume,
                        shoal_output** output);

/** Opens a CSV file of the mass balance, with the boundaries and sources that have a name by now.
 * @param model The model.
 * @param path The file.
 * @param resume As for `shoal_output_fields`.
 * @param output Receives the output. */
int shoal_output_budget(shoal_model* model, const char* path, int resume, shoal_output** output);

/** Opens a CSV file of the flows through the sections and structures that have a name by now.
 * @param model The model.
 * @param path The file.
 * @param resume As for `shoal_output_fields`.
 * @param output Receives the output. */
int shoal_output_flows(shoal_model* model, const char* path, int resume, shoal_output** output);

/** Adds a record for the model's time, unless the file ends with one, and flushes it.
 * @param output The output. */
int shoal_output_write(shoal_output* output);

/** Frees an output, and leaves its file. It dies with its model at the latest.
 * @param output The address of the handle, which becomes NULL. */
int shoal_output_destroy(shoal_output** output);

#ifdef __cplusplus
}
#endif
#endif
