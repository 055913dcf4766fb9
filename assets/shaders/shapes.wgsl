// Draws egui's triangles without converting their sRGB colours to linear. See src/app/render.

struct Screen {
    scale: vec2<f32>,
    offset: vec2<f32>,
}

struct Corner {
    @builtin(position) clip: vec4<f32>,
    @location(0) color: vec4<f32>,
    @location(1) uv: vec2<f32>,
}

@group(0) @binding(0) var<uniform> screen: Screen;
@group(1) @binding(0) var glyphs: texture_2d<f32>;
@group(1) @binding(1) var glyph_sampler: sampler;

@vertex
fn vs_main(@location(0) at: vec2<f32>, @location(1) uv: vec2<f32>, @location(2) color: vec4<f32>) -> Corner {
    return Corner(vec4(at * screen.scale + screen.offset, 0.0, 1.0), color, uv);
}

// The only texture is the font atlas, which holds nothing but coverage.
@fragment
fn fs_main(corner: Corner) -> @location(0) vec4<f32> {
    return corner.color * textureSample(glyphs, glyph_sampler, corner.uv).a;
}
