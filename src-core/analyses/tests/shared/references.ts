export const ALLEMANG_BROWN = 'R. Allemang and D. Brown, "A correlation coefficient for modal vector analysis", 1982.';

export const BLOOR_RILEY_WEBB_BAKER =
  'A. Bloor Riley, M. Webb and M. L. Baker, "A Riemannian gradient descent method for the least squares inverse eigenvalue problem", 2025.';
