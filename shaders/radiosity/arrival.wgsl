// One sample of the light that comes straight to a surface, as the mean radiance that it stands for. See ARRIVALS.

import package::common::bulge::bulge;
import package::common::environment::{along, surroundings};
import package::common::lights::{incidence, lighting};
import package::common::math::{NONE, PI, largest};
import package::common::random::{FOR_CHOICES, FOR_LIGHT};
import package::common::surface::Surface;
import package::path::sources::{drawSource, skyDensity};
import package::path::walk::{emitted, powerShare, sourceQuery};
import package::radiosity::shots::{dice, diffuseRay, draw, liftOf, stopOf, surfaceOn, volley};
import package::trace::hits::Query;
import package::trace::leave::{shadowQuery, spreadLight};
import package::trace::stack::exhausted;
import package::trace::traverse::transmittance;

const BY_SOURCES = 0u;
const BY_RAYS = 1u;
const BY_LIGHTS = 2u;

struct Arrival {
  toLight: vec3f,
  light: vec3f,
}

/// Light that arrives unless something lies on its ray.
struct Aim {
  query: Query,
  light: vec3f,
}

fn arrivalAt(surface: Surface) -> Arrival {
  if (volley.arrival == BY_RAYS) {
    return alongRay(surface);
  }
  let origin = surface.position + liftOf(surface) + bulge(surface);
  var aim = Aim();
  @if(LAMPS || PANORAMA)
  if (volley.arrival == BY_SOURCES) {
    aim = atSource(origin, surface.faceNormal);
  }
  @if(LIGHTS)
  if (volley.arrival == BY_LIGHTS) {
    aim = atLight(origin, surface.faceNormal);
  }
  @if(LAMPS || PANORAMA || LIGHTS)
  if (largest(aim.light) > 0.0) {
    aim.light *= transmittance(aim.query);
  }
  return Arrival(aim.query.ray.direction, aim.light * f32(!exhausted));
}

fn atSource(origin: vec3f, normal: vec3f) -> Aim {
  let source = drawSource(origin, draw(FOR_CHOICES, 0u).x, draw(FOR_LIGHT, 0u));
  let rival = max(dot(normal, source.toLight), 0.0) / PI;
  return Aim(
    sourceQuery(source, origin, dice),
    source.radiance * (rival * powerShare(source.density, rival) / max(source.density, 1e-20)),
  );
}

fn atLight(origin: vec3f, normal: vec3f) -> Aim {
  let light = lighting.lights[u32(draw(FOR_CHOICES, 0u).x * f32(lighting.lightCount))];
  let arriving = incidence(light, origin);
  var query = shadowQuery(spreadLight(light, origin, draw(FOR_LIGHT, 0u) * f32(light.radius > 0.0)), origin, dice);
  var shadows = false;
  @if(SHADOWS) { shadows = light.radius >= 0.0; }
  query.far *= f32(shadows);
  return Aim(query, arriving.irradiance * (max(dot(normal, arriving.toLight), 0.0) * f32(lighting.lightCount) / PI));
}

fn alongRay(surface: Surface) -> Arrival {
  let ray = diffuseRay(surface);
  let density = dot(surface.faceNormal, ray.direction) / PI;
  let hit = stopOf(ray, 0u);
  var light = vec3f(0.0);
  if (hit.instance == NONE) {
    @if(PANORAMA) { light = surroundings(ray.direction) * powerShare(density, skyDensity(ray.direction)); }
    @if(!PANORAMA) { light = along(lighting.environment, ray.direction.y); }
  } else {
    light = emitted(surfaceOn(ray, hit), ray.origin, hit, density);
  }
  return Arrival(ray.direction, light * f32(!exhausted));
}
