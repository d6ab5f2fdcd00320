const rules = [{ test: /\.css$/, use: ['style-loader', 'css-loader'] }];
const common = { mode: 'production', context: import.meta.dirname, module: { rules } };

export const plain = { ...common, entry: './main.js', output: { filename: 'main.js' } };

export const app = {
  ...common,
  entry: './entry.js',
  experiments: { outputModule: true },
  output: { filename: 'app.js', library: { type: 'module' } },
};
