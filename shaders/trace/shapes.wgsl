// Walks a ray through one instance's true surface. The ray is in the instance's space.

import constants::STEP_BUDGET;
import package::common::geometry::instances;
import package::common::lights::FAR_AWAY;
import package::common::view::Ray;
import package::trace::csg::{Boundary, enterSolid, inLeafSpace, nextBoundary};
import package::trace::hits::{Hit, Query, counts, exactPart, seesBacksOf};
import package::trace::implicit::{marchOf, nextRoot};
import package::trace::parametric::{NODE_ROWS, ROLE_ROW, passageOf, rootIn, startsFor};
import package::trace::primitives::{CSG, CURVED, IMPLICIT, PARAMETRIC, Spans, spansOf};
import package::trace::rows::{bvh, floatsAt, steps};
import package::trace::stack::{END, exhausted, nodesVisited, pop, primitivesTested, push};

fn walkExact(query: Query, ray: Ray, instance: u32, row: u32, anyWillDo: bool, hit: ptr<function, Hit>) {
  @if(EXACT_PARAMETRIC) if (bvh[row].x == PARAMETRIC) { walkParametric(query, ray, instance, row, anyWillDo, hit); }
  @if(EXACT_IMPLICIT) if (bvh[row].x == IMPLICIT) { walkImplicit(query, ray, instance, row, anyWillDo, hit); }
  @if(EXACT_SOLIDS) if (bvh[row].x <= CSG) { walkSolid(query, ray, instance, row, anyWillDo, hit); }
}

/// Takes the crossings in order, until one counts.
fn walkSolid(query: Query, ray: Ray, instance: u32, row: u32, anyWillDo: bool, hit: ptr<function, Hit>) {
  let head = bvh[row];
  var spans = Spans();
  var front = true;
  @if(EXACT_CSG) if (head.x == CSG) { enterSolid(row, ray); }
  if (head.x != CSG) {
    spans = spansOf(row, ray);
  }
  @if(STATS || SHOW_COST) { primitivesTested += select(1u, head.y, head.x == CSG); }
  if (all(spans.t == vec4f(FAR_AWAY))) {
    return;
  }
  loop {
    var boundary = Boundary(spans.t.x, row, spans.faces.x, front, false);
    var local = ray;
    @if(EXACT_CSG)
    if (head.x == CSG) {
      boundary = nextBoundary(row, ray);
      local = inLeafSpace(boundary.row, ray);
      spans.t = vec4f(boundary.t);
    }
    let t = clamp(boundary.t, -1e18, 1e18);
    let found = Hit(instance, exactPart(boundary.row, boundary.face, boundary.reversed), boundary.t, local.origin + t * local.direction);
    let shows = t == boundary.t && (boundary.face == CURVED || head.y != 0u) && (boundary.front || seesBacksOf(query, instance));
    if (shows && counts(found, boundary.front, query, anyWillDo, *hit)) {
      *hit = found;
    }
    steps++;
    continuing {
      spans = Spans(vec4f(spans.t.yzw, FAR_AWAY), spans.faces.yzwx);
      front = !front;
      break if all(spans.t == vec4f(FAR_AWAY)) || (t == boundary.t && t >= (*hit).t);
    }
  }
}

fn walkImplicit(query: Query, ray: Ray, instance: u32, row: u32, anyWillDo: bool, hit: ptr<function, Hit>) {
  var march = marchOf(row, ray, query.near, (*hit).t);
  @if(STATS || SHOW_COST) { primitivesTested++; }
  loop {
    let root = nextRoot(row, &march);
    if (root == FAR_AWAY) {
      break;
    }
    let front = march.value < 0.0;
    let found = Hit(instance, exactPart(row, CURVED, false), (march.start + root) / march.speed, march.ray.origin + root * march.ray.direction);
    if ((front || seesBacksOf(query, instance)) && counts(found, front, query, anyWillDo, *hit)) {
      *hit = found;
      break;
    }
  }
}

/// Two solves may find one root, a little apart. Where each crossing counts, these make it count once.
const SAME_ROOT = 1e-4;

fn walkParametric(query: Query, whole: Ray, instance: u32, row: u32, anyWillDo: bool, hit: ptr<function, Hit>) {
  let root = row + bvh[row].w;
  let flipped = bvh[row].z != 0u;
  let passes = anyWillDo && (instances[instance].blends | instances[instance].tints) != 0u;
  var last = select(-FAR_AWAY, query.passed.t, query.passed.instance == instance && !anyWillDo);
  let passed = last;
  // Thin leaves are tested from near the surface, where the ray's origin has little to round away.
  let outer = passageOf(root, whole, query.near, (*hit).t);
  let skipped = select(0.0, outer.enter, outer.enter <= outer.leave);
  let near = Ray(whole.origin + skipped * whole.direction, whole.direction);

  push(END);
  var node = root;
  loop {
    // Nodes and leaves have loops of their own, so that neighbouring rays evaluate the formula at the same time.
    var passage = outer;
    loop {
      passage = passageOf(node, near, query.near - skipped, (*hit).t - skipped);
      let role = floatsAt(node + ROLE_ROW);
      let isMet = passage.enter <= passage.leave;
      let isLeaf = isMet && role.x >= 0.0;
      if (!isMet) {
        node = pop();
      } else if (!isLeaf) {
        let backward = u32(select(passage.direction.x, passage.direction.y, role.y > 0.0) < 0.0);
        push(root + NODE_ROWS * (u32(role.z) + 1u - backward));
        node = root + NODE_ROWS * (u32(role.z) + backward);
      }
      steps++;
      @if(STATS || SHOW_COST) { nodesVisited++; }
      continuing {
        break if isLeaf || node == END;
      }
    }
    if (node != END) {
      let starts = startsFor(node, passage);
      var start = 0u;
      loop {
        let solved = rootIn(row, node, near, skipped, passage, start, starts);
        let found = Hit(instance, exactPart(row, CURVED, flipped), skipped + solved.t, vec3f(solved.uv, 0.0));
        let front = solved.against != flipped;
        let isNew = abs(found.t - passed) > SAME_ROOT * found.t && (!passes || (solved.owned && abs(found.t - last) > SAME_ROOT * found.t));
        if (solved.found && isNew && (front || seesBacksOf(query, instance))) {
          last = found.t;
          if (counts(found, front, query, anyWillDo, *hit)) {
            *hit = found;
          }
        }
        @if(STATS || SHOW_COST) { primitivesTested++; }
        continuing {
          start++;
          break if start == starts;
        }
      }
      node = select(pop(), END, anyWillDo && (*hit).instance == instance);
    }
    continuing {
      break if node == END || steps > STEP_BUDGET;
    }
  }
  exhausted |= node != END;
}
