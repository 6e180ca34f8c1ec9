//! Uploads the preview's pictures, so that the panels can draw them.

use super::desk::Designer;
use super::stage::ViewPicture;
use crate::scene::rig::View;
use crate::video::Picture;
use bevy::asset::RenderAssetUsages;
use bevy::image::ImageSampler;
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat};
use bevy_egui::egui::load::SizedTexture;
use bevy_egui::{EguiTextureHandle, EguiUserTextures};

/// Each view keeps one Bevy image. A texture of egui's own would be replaced in every frame, before
/// it had been drawn.
pub fn upload(
    mut designer: ResMut<Designer>,
    mut handles: Local<[Option<Handle<Image>>; View::ALL.len()]>,
    mut images: ResMut<Assets<Image>>,
    mut textures: ResMut<EguiUserTextures>,
) {
    let Some(desk) = &mut designer.desk else {
        return;
    };
    for ViewPicture { view, picture } in desk.stage.pending_pictures.drain(..) {
        let handle = handles[view as usize].get_or_insert_with(|| images.reserve_handle());
        images
            .insert(handle.id(), to_image(view, &picture))
            .expect("the handle is kept, so its image is never dropped");
        let id = textures.add_image(EguiTextureHandle::Weak(handle.id()));
        let size = [picture.width() as f32, picture.height() as f32];
        desk.stage.textures[view as usize] = Some(SizedTexture::new(id, size));
    }
}

fn to_image(view: View, picture: &Picture) -> Image {
    let size = Extent3d {
        width: picture.width() as u32,
        height: picture.height() as u32,
        depth_or_array_layers: 1,
    };
    let mut image = Image::new(
        size,
        TextureDimension::D2,
        picture.rgba().into(),
        TextureFormat::Rgba8UnormSrgb,
        RenderAssetUsages::all(),
    );
    // The chip's own raster keeps its hard edges.
    image.sampler = if view == View::Pins {
        ImageSampler::nearest()
    } else {
        ImageSampler::linear()
    };
    image
}
