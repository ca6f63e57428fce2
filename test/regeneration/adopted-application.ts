// An application as people write them: a base class, a naming strategy, bare decorators and a data source of its own.

export const application = {
  "package.json": "{}",
  "tsconfig.json": JSON.stringify({
    compilerOptions: {
      target: "ES2021",
      module: "NodeNext",
      types: ["node"],
      strict: true,
      strictPropertyInitialization: false,
      noUnusedLocals: true,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
      skipLibCheck: true,
      rootDir: "src",
      outDir: "built",
    },
  }),
  "src/common/base.entity.ts": `import { CreateDateColumn, PrimaryGeneratedColumn } from 'typeorm';

export abstract class Base {
  @PrimaryGeneratedColumn()
  id: number;

  @CreateDateColumn({ name: 'created_at' })
  created: Date;
}
`,
  "src/common/status.ts": `export enum Status {
  Draft = 'draft',
  Live = 'live',
}
`,
  "src/models/users/user.entity.ts": `import { Column, Entity, OneToMany } from 'typeorm';
import { Base } from '../../common/base.entity';
import { BlogPost } from '../blog-posts/blog-post.entity';

@Entity('users')
export class User extends Base {
  @Column()
  displayName: string;

  @Column('int')
  loginCount: number;

  @Column({ unique: true })
  email: string;

  @OneToMany(() => BlogPost, (post) => post.author)
  posts: BlogPost[];
}
`,
  "src/models/blog-posts/blog-post.entity.ts": `import { Column, Entity, ManyToOne } from 'typeorm';
import { Base } from '../../common/base.entity';
import { Status } from '../../common/status';
import { User } from '../users/user.entity';

@Entity()
export class BlogPost extends Base {
  @Column({ type: 'varchar' })
  title: string;

  @Column('text')
  body: string;

  @Column({ type: 'enum', enum: Status })
  status: Status;

  @ManyToOne(() => User, (user) => user.posts, { nullable: false })
  author: User;
}
`,
  "src/data-source.ts": `import { DataSource, DefaultNamingStrategy } from 'typeorm';

const snake = (name: string) => name.replace(/[A-Z]/g, (letter) => '_' + letter.toLowerCase());

class SnakeNames extends DefaultNamingStrategy {
  columnName(property: string, given: string) {
    return given ?? snake(property);
  }
  joinColumnName(relation: string, key: string) {
    return snake(relation) + '_' + key;
  }
}

export const source = new DataSource({
  type: 'postgres',
  url: process.env.DATABASE_URL,
  namingStrategy: new SnakeNames(),
  entities: [__dirname + '/**/*.entity.js'],
});
`,
  // Prints the statements that a migration would have, and the times of each post.
  "src/main.ts": `import { source } from './data-source';

source.initialize().then(async () => {
  if (process.env.CREATE) await source.synchronize();
  for (const { target } of source.entityMetadatas) await source.manager.find(target);
  const { upQueries } = await source.driver.createSchemaBuilder().log();
  const posts = await source.manager.find('BlogPost');
  const times = posts.map((post) => Object.values(post).filter((value) => value instanceof Date));
  console.log(JSON.stringify({ diff: upQueries.map(({ query }) => query), times }));
  await source.destroy();
});
`,
};
