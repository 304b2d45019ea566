/// The band's pixels, by `filmIndex`. A method adds the light of surfaces, and in alpha their coverage.
/// The display pass puts the background behind them.
var<storage, read_write> film: array<vec4f>;
