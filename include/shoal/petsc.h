/* Shoal in a host that uses PETSc: its DMPlex as the mesh, fields as its Vecs, and the model's TS.
 *
 * The rules of `shoal.h` hold, and all calls are collective. The host links the same PETSc as Shoal, starts
 * it before its first model, and destroys its models before it ends it.
 */
#ifndef SHOAL_PETSC_H
#define SHOAL_PETSC_H

#include <petscdmplex.h>
#include <petscts.h>
#include <shoal/shoal.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- A host's DMPlex ---- */

/** Gives the model its mesh, once, from a DMPlex. It may add notes.
 *
 * - The cells are lines, or triangles and quadrilaterals, with or without edges, overlap and ghost cells.
 * - The model keeps the DM's partition, unless it is all on one rank or the option `partitioner` is set.
 * - Node ids count the vertices by y, then x. So results and checkpoints do not depend on the distribution.
 * - A third coordinate becomes the field "bed".
 * - Each value of a label that marks edges of the outline, or else their vertices, becomes a boundary with a
 *   name such as "Face Sets:2".
 * @param model A model on the DM's ranks, in the same order.
 * @param dm In metres. The model keeps a reference to it, and changes nothing in it. */
int shoal_set_dmplex(shoal_model* model, DM dm);

/** Reads fields into a Vec. At a cell, the value is the field's mean over it.
 * @param model A model that got its mesh from `shoal_set_dmplex`.
 * @param fields A name for each value at a point, with commas between, as in "depth,discharge_x,discharge_y".
 * An empty name leaves that value alone.
 * @param vec A global or local Vec of that DM or of a clone, whose section has values at the vertices or at
 * the cells. A local one gets its ghosts filled too. */
int shoal_get_vec(shoal_model* model, const char* fields, Vec vec);

/** Sets fields from a Vec, in the order of their names. Values at cells are remapped conservatively.
 * @param model,fields,vec As for `shoal_get_vec`. Ghosts are not read. */
int shoal_set_vec(shoal_model* model, const char* fields, Vec vec);

/* ---- The model's TS ---- */

/** The TS that steps the model, for monitors and viewers. Advance it through `shoal.h`, not by `TSSolve`.
 *
 * Its DM is the model's own DMPlex, with the depth and the two discharges at each vertex. A global Vec holds
 * this rank's nodes by ascending id. The solution is a copy of the water, renewed by each step and by this
 * call. A repartition replaces the DM and the solution.
 *
 * The DM also has the right-hand side, for a TS of the host's own. That leaves the model as it is.
 * @param model A model with a mesh.
 * @param ts Receives a borrowed reference, which holds until the model is destroyed or its option
 * `petsc_options` changes. */
int shoal_get_ts(shoal_model* model, TS* ts);

#ifdef __cplusplus
}
#endif
#endif
