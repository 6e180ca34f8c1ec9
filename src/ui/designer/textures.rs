//! Puts the preview's pictures where the panels can draw them.

use super::Designer;
use crate::scene::rig::View;
use bevy::asset::RenderAssetUsages;
use bevy::image::ImageSampler;
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat};
use bevy_egui::{EguiTextureHandle, EguiUserTextures};

/// Each view keeps one image. A texture of egui's own would be replaced every frame, before it had been drawn.
pub fn upload(
    mut designer: ResMut<Designer>,
    mut handles: Local<[Option<Handle<Image>>; View::ALL.len()]>,
    mut images: ResMut<Assets<Image>>,
    mut textures: ResMut<EguiUserTextures>,
) {
    let Some(desk) = &mut designer.0 else { return };
    for (view, picture) in desk.stage.fresh.drain(..) {
        let size = Extent3d {
            width: picture.width() as u32,
            height: picture.height() as u32,
            depth_or_array_layers: 1,
        };
        let (format, usage) = (TextureFormat::Rgba8UnormSrgb, RenderAssetUsages::all());
        let mut image = Image::new(
            size,
            TextureDimension::D2,
            picture.rgba().into(),
            format,
            usage,
        );
        image.sampler = if view == View::Pins {
            ImageSampler::nearest()
        } else {
            ImageSampler::linear()
        };
        let handle = handles[view as usize].get_or_insert_with(|| images.reserve_handle());
        _ = images.insert(handle.id(), image);
        let id = textures.add_image(EguiTextureHandle::Weak(handle.id()));
        desk.stage.textures[view as usize] =
            Some((id, [size.width as f32, size.height as f32].into()).into());
    }
}
