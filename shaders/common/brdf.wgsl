// How a material reflects light.

import package::common::material::{MODEL_COOK_TORRANCE, MODEL_PHONG, MODEL_UNLIT, Material};
import package::common::math::{PI, between, largest, lesser, power, unit};
import package::common::microfacet::{
  beckmann, conductorFresnel, gaussian, ggx, glossShares, grooveVisibility, schlick, slopeOf, smithVisibility, tiltOf,
};

/// Keeps the microfacet terms finite at a grazing angle.
const GRAZING = 1e-4;

/// How a material shares out the light that it sends toward one direction.
struct Lobes {
  /// What `ambient` multiplies.
  base: vec3f,
  diffuse: vec3f,
  /// All that the highlight's lobe reflects of even light, and how blurred it is.
  gloss: vec3f,
  roughness: f32,
  /// For microfacets: their reflectance when facing, and the gain from light that bounces among them.
  facing: vec3f,
  gain: vec3f,
  /// What mirror and metal leave to be glass.
  clear: f32,
  /// What mirror and glass leave.
  opaque: f32,
}

fn lobesOf(material: Material, cosEye: f32) -> Lobes {
  var lobes = Lobes(material.color, material.color, material.specular, 1.0, vec3f(0.0), vec3f(1.0), 0.0, 1.0);
  var left = 1.0;
  @if(MIRRORS) { left -= largest(material.mirror); }
  @if(UNLIT) { left *= f32(material.model != MODEL_UNLIT); }
  @if(GLASS) {
    lobes.clear = left * material.transmission * (1.0 - material.metallic);
    left -= lobes.clear;
  }
  @if(CONSTANT_WEIGHTS)
  if (material.constantWeights != 0u && material.model != MODEL_UNLIT) {
    lobes.clear = material.transmission;
    left = 1.0;
  }
  @if((PANORAMA || PATHS) && (PHONG || BLINN)) {
    lobes.roughness = sqrt(sqrt(2.0 / (2.0 + material.shininess * select(1.0, 4.0, material.model == MODEL_PHONG))));
  }
  @if(PBR || COOK_TORRANCE)
  if (material.model >= MODEL_COOK_TORRANCE) {
    let root = (material.ior - 1.0) / (material.ior + 1.0);
    let shares = glossShares(clamp(cosEye, GRAZING, 1.0), material.roughness);
    let bounced = 1.0 / (shares.x + shares.y) - 1.0;
    let coat = (root * root * shares.x + shares.y) * (1.0 + root * root * bounced);
    // Glass takes its share from the part that is not metal.
    let metal = min(material.metallic * (left + lobes.clear) / max(left, 1e-6), 1.0);
    lobes.facing = mix(vec3f(root * root), material.color, material.metallic);
    lobes.gain = (1.0 + lobes.facing * bounced) * (left + lobes.clear);
    lobes.gloss = mix(vec3f(coat), (material.color * shares.x + shares.y) * (1.0 + material.color * bounced), metal) * left;
    var kept = 1.0 - coat;
    // V-shaped grooves hide less than GGX's facets do, and reflect up to what a smooth coat would.
    @if(COOK_TORRANCE)
    if (material.model == MODEL_COOK_TORRANCE) {
      kept = min(kept, 1.0 - fresnel(saturate(cosEye), 1.0 / material.ior));
    }
    lobes.diffuse *= (1.0 - metal) * kept;
    lobes.roughness = material.roughness;
  }
  lobes.opaque = left;
  lobes.base *= left;
  lobes.diffuse *= left;
  return lobes;
}

fn brdf(material: Material, lobes: Lobes, normal: vec3f, toLight: vec3f, toEye: vec3f) -> vec3f {
  var value = lobes.diffuse / PI;
  @if(PHONG || BLINN) { value += material.specular * highlight(material, normal, toLight, toEye); }
  @if(PBR || COOK_TORRANCE)
  if (material.model >= MODEL_COOK_TORRANCE) {
    value += microfacets(material, lobes, normal, toLight, toEye);
  }
  return value;
}

fn highlight(material: Material, normal: vec3f, toLight: vec3f, toEye: vec3f) -> f32 {
  var cosine = 0.0;
  @if(BLINN) { cosine = dot(normal, unit(toLight + toEye)); }
  @if(PHONG)
  if (material.model == MODEL_PHONG) {
    cosine = dot(reflect(-toLight, normal), toEye);
  }
  return material.highlightScale * power(lesser(cosine, 1.0), material.shininess);
}

fn microfacets(material: Material, lobes: Lobes, normal: vec3f, toLight: vec3f, toEye: vec3f) -> vec3f {
  let facet = unit(toLight + toEye);
  let tilt = tiltOf(normal, facet);
  let slope = slopeOf(material.roughness);
  let cosLight = between(dot(normal, toLight), GRAZING, 1.0);
  let cosEye = between(dot(normal, toEye), GRAZING, 1.0);
  let cosFacet = between(dot(facet, toEye), GRAZING, 1.0);
  var value = vec3f(0.0);
  @if(PBR) {
    value = ggx(tilt, slope) * smithVisibility(cosLight, cosEye, slope) * schlick(lobes.facing, cosFacet) * lobes.gain;
  }
  @if(COOK_TORRANCE)
  if (material.model == MODEL_COOK_TORRANCE) {
    let facets = select(beckmann(tilt, slope), gaussian(tilt, slope), material.gaussianFacets != 0u);
    let seen = grooveVisibility(cosLight, cosEye, sqrt(tilt.y), cosFacet);
    value = facets * seen * conductorFresnel(cosFacet, material.indexReal, material.indexImaginary);
  }
  return value;
}

/// The share of unpolarised light that a dielectric reflects. `eta` is the near side's index over the far side's.
fn fresnel(cosIn: f32, eta: f32) -> f32 {
  let sinOutSquared = eta * eta * (1.0 - cosIn * cosIn);
  if (sinOutSquared >= 1.0) {
    return 1.0;
  }
  let cosOut = sqrt(1.0 - sinOutSquared);
  let across = (eta * cosIn - cosOut) / (eta * cosIn + cosOut);
  let along = (cosIn - eta * cosOut) / (cosIn + eta * cosOut);
  return 0.5 * (across * across + along * along);
}
