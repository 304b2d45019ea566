// Lists the clusters that may show. The others face away, lie off the screen or between its samples, or are behind
// what earlier batches drew. The host is gpu/raster/clusters.ts.

import constants::CLUSTER;
import package::common::geometry::{Body, readBody};
import package::common::grid::{GROUP_SIZE, Invocation, itemIndex};
import package::common::lists::append;
import package::common::math::{greater, largest};
import package::common::samples::samples;
import package::common::view::view;
import package::raster::batch::{batch, findDraw};
import package::raster::records::{ShownCluster, Visible};
import package::raster::screen::{PixelBox, divide, pixelsWithin, snap};
import package::raster::tiles::{SHOWN_CLUSTERS, sampleIndex};

/// In its mesh's space. See ClusterBounds.
struct Cluster {
  centre: vec3f,
  halfSize: vec3f,
  cone: vec4f,
}

/// Far more than single precision rounds away from a sum, as a share of its terms.
const ROUNDING = 4e-6;
/// Snapping can turn a triangle that is seen nearly edge on.
const EDGE_ON = 0.02;
/// Looking at more samples than this costs more than it can save.
const MOST_LOOKS = 256;

var<storage> clusters: array<Cluster>;
var<storage> visibility: array<Visible>;
var<storage, read_write> shownClusters: array<ShownCluster>;
/// Whether a draw has a cluster that shows, by its first slot over CLUSTER.
var<storage, read_write> shownDraws: array<atomic<u32>>;

@compute @workgroup_size(GROUP_SIZE)
fn main(at: Invocation) {
  let item = itemIndex(at) * CLUSTER;
  if (item >= batch.items) {
    return;
  }
  let draw = findDraw(item, false);
  let start = draw.firstMember + draw.firstTriangle;
  let index = (start + item - draw.firstItem) / CLUSTER;
  if (mayShow(clusters[index], readBody(draw.instance))) {
    let members = clamp(CLUSTER * vec2u(index, index + 1u), vec2u(start), vec2u(start + draw.items));
    shownClusters[append(SHOWN_CLUSTERS, 1u)] = ShownCluster(draw.instance, draw.firstSlot, members.x, members.y);
    atomicStore(&shownDraws[draw.firstSlot / CLUSTER], 1u);
  }
}

fn mayShow(cluster: Cluster, body: Body) -> bool {
  let toWorld = body.toWorld;
  let centre = view.toClip * vec4f(toWorld * vec4f(cluster.centre, 1.0), 1.0);
  let axes = mat3x4f(view.toClip[0], view.toClip[1], view.toClip[2]) * mat3x3f(toWorld[0], toWorld[1], toWorld[2]);
  @if(SINGLE_SIDED)
  if (body.doubleSided == 0u && facesAway(cluster, centre, axes, body.handedness)) {
    return false;
  }

  let rounding = roundingAt(abs(cluster.centre) + cluster.halfSize, toWorld);
  let depthReach = dot(abs(transpose(axes)[3]), cluster.halfSize) + rounding.w;
  if (centre.w <= depthReach) {
    return centre.w + depthReach >= 0.0;
  }
  // How far the box's points can lie from its centre, in pixels and nearness.
  let middle = centre.xyz / centre.w;
  let steps = mat3x3f(abs(axes[0].xyz - middle * axes[0].w), abs(axes[1].xyz - middle * axes[1].w), abs(axes[2].xyz - middle * axes[2].w));
  let reach = (steps * cluster.halfSize + rounding.xyz + abs(middle) * rounding.w) / (centre.w - depthReach);

  let low = divide(vec4f(middle - reach, 1.0));
  let high = divide(vec4f(middle + reach, 1.0));
  let box = pixelsWithin(snap(low.xy) - samples.mostOffset, snap(high.xy) - samples.leastOffset);
  return all(box.low <= box.high) && high.z >= 0.0 && !isHidden(box, high.z);
}

/// A triangle winds the way of its normal's dot product with `away`, which changes over the cluster by `spread` at most.
fn facesAway(cluster: Cluster, centre: vec4f, axes: mat3x4f, handedness: f32) -> bool {
  let rows = transpose(mat3x3f(axes[0].xyw, axes[1].xyw, axes[2].xyw));
  let cofactors = mat3x3f(cross(rows[1], rows[2]), cross(rows[2], rows[0]), cross(rows[0], rows[1]));
  let away = cofactors * centre.xyw * handedness;
  let spread = abs(dot(rows[0], cofactors[0])) * length(cluster.halfSize);
  let size = largest(abs(away));
  let scaled = vec4f(away, spread) / greater(size, 1e-20);
  return size > 1e-20 && dot(scaled.xyz, cluster.cone.xyz) > (cluster.cone.w + EDGE_ON) * length(scaled.xyz) + 2.0 * scaled.w;
}

/// The most that rounding moves a point in clip space, if its coordinates are at most `size`.
fn roundingAt(size: vec3f, toWorld: mat4x3f) -> vec4f {
  let world = mat4x3f(abs(toWorld[0]), abs(toWorld[1]), abs(toWorld[2]), abs(toWorld[3])) * vec4f(size, 1.0);
  let toClip = view.toClip;
  return ROUNDING * (mat4x4f(abs(toClip[0]), abs(toClip[1]), abs(toClip[2]), abs(toClip[3])) * vec4f(world, 1.0));
}

/// Overdraw counts what is hidden too.
fn isHidden(box: PixelBox, nearness: f32) -> bool {
  let size = box.high - box.low + 1;
  var hidden = batch.follows != 0u && size.x * size.y * i32(samples.layers) <= MOST_LOOKS;
  @if(SHOW_COST) { hidden = false; }
  var at = vec3i(box.low, 0);
  while (hidden && at.z < i32(samples.layers)) {
    hidden = visibility[sampleIndex(vec2u(at.xy), u32(at.z))].nearness > bitcast<u32>(nearness);
    at = select(vec3i(at.x + 1, at.yz), vec3i(box.low.x, at.y + 1, at.z), at.x == box.high.x);
    at = select(at, vec3i(box.low, at.z + 1), at.y > box.high.y);
  }
  return hidden;
}
