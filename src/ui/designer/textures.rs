//! Uploads the pictures of the preview and of a trial, so that the panels can draw them.

use crate::scene::rig::View;
use crate::video::Picture;
use bevy::asset::RenderAssetUsages;
use bevy::ecs::system::SystemParam;
use bevy::image::ImageSampler;
use bevy::prelude::*;
use bevy::render::render_resource::{Extent3d, TextureDimension, TextureFormat};
use bevy_egui::egui::load::SizedTexture;
use bevy_egui::{EguiTextureHandle, EguiUserTextures};

/// Where a picture comes from.
#[derive(Clone, Copy, PartialEq)]
pub enum Screen {
    Preview(View),
    /// One of a trial's tubes, by its index.
    Tube(usize),
}

/// Each screen keeps one Bevy image. A texture of egui's own would be replaced in every frame, before
/// it had been drawn.
#[derive(Default)]
pub struct Textures {
    uploaded: Vec<Uploaded>,
}

struct Uploaded {
    screen: Screen,
    handle: Handle<Image>,
    texture: SizedTexture,
}

/// What uploading needs of Bevy.
#[derive(SystemParam)]
pub struct Uploader<'w> {
    images: ResMut<'w, Assets<Image>>,
    egui: ResMut<'w, EguiUserTextures>,
}

impl Textures {
    pub fn get(&self, screen: Screen) -> Option<SizedTexture> {
        Some(self.find(screen)?.texture)
    }

    fn find(&self, screen: Screen) -> Option<&Uploaded> {
        self.uploaded.iter().find(|known| known.screen == screen)
    }

    pub fn upload(&mut self, screen: Screen, picture: &Picture, uploader: &mut Uploader) {
        let handle = match self.find(screen) {
            Some(known) => known.handle.clone(),
            None => uploader.images.reserve_handle(),
        };
        uploader
            .images
            .insert(handle.id(), to_image(screen, picture))
            .expect("the handle is kept, so its image is never dropped");
        let id = uploader
            .egui
            .add_image(EguiTextureHandle::Weak(handle.id()));
        let size = [picture.width() as f32, picture.height() as f32];
        self.uploaded.retain(|known| known.screen != screen);
        self.uploaded.push(Uploaded {
            screen,
            handle,
            texture: SizedTexture::new(id, size),
        });
    }
}

fn to_image(screen: Screen, picture: &Picture) -> Image {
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
    image.sampler = if screen == Screen::Preview(View::Pins) {
        ImageSampler::nearest()
    } else {
        ImageSampler::linear()
    };
    image
}
