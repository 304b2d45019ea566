// Under PROBE, shading takes notes of the first surface that one pixel's sample meets. See SurfaceNotes.
// The storage buffers are all taken, so the notes follow the band's pixels in the film.

import package::common::film::film;
import package::common::geometry::isTangent;
import package::common::surface::{Surface, uvAt};
import package::common::view::view;

// As in gpu/probe.ts.
const NOTE_IDENTITY = 0u;
const NOTE_PLACE = 1u;
const NOTE_NORMAL = 2u;
const NOTE_UV = 3u;
const NOTE_COLOR = 4u;
const NOTE_EMISSION = 5u;
const NOTE_AMBIENT = 6u;
const NOTE_ENVIRONMENT = 7u;
const NOTE_LIGHTS = 8u;

/// Whether the surface that is being shaded is that one.
var<private> noting: bool;

fn noteIndex(slot: u32) -> u32 {
  return view.size.x * view.bandHeight + slot;
}

fn hasNotes() -> bool {
  return film[noteIndex(NOTE_IDENTITY)].x > 0.0;
}

fn note(slot: u32, value: vec4f) {
  if (noting) {
    film[noteIndex(slot)] = value;
  }
}

fn noteShare(slot: u32, radiance: vec3f) {
  note(slot, vec4f(radiance, 0.0));
}

fn noteSurface(surface: Surface, presence: f32) {
  let triangle = surface.triangle;
  // A float cannot hold every triangle's number, so it goes in halves.
  note(NOTE_IDENTITY, vec4f(vec4u(triangle.instance + 1u, triangle.index >> 16u, triangle.index & 0xffffu, u32(isTangent(triangle.indices)))));
  note(NOTE_PLACE, vec4f(surface.weights, dot(view.depthPlane, vec4f(surface.position, 1.0))));
  note(NOTE_NORMAL, vec4f(surface.normal, 0.0));
  note(NOTE_UV, vec4f(uvAt(surface), 0.0, 0.0));
  note(NOTE_COLOR, vec4f(surface.material.color, presence));
}

/// `lit` includes `ambient`.
fn noteGlow(emission: vec3f, ambient: vec3f, lit: vec3f) {
  noteShare(NOTE_EMISSION, emission);
  noteShare(NOTE_AMBIENT, ambient);
  noteShare(NOTE_ENVIRONMENT, lit - ambient);
}
